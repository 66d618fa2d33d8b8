"""Compiling many small functions into a few kernels, quickly.

Numba would optimise each function and make machine code of it, again within each of its callers.
Here a *part* stays as it was lowered, and a kernel links all its parts and optimises them once.
That is also when `Known` fields become constants, so all cases of a kernel share the same parts.
"""

# mypy: allow-subclassing-any

from types import SimpleNamespace
from typing import Any

import llvmlite.binding as llvm
from numba.core import codegen, compiler

from .structs import KNOWN_PREFIX, UNKNOWN

Cases = tuple[dict[str, int], ...]


class _Part(codegen.JITCodeLibrary):
    def finalize(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self.finalize()
        return 0  # Python never calls it

    @property
    def codegen(self) -> Any:
        """Without machine code there is no place for its environment, which it does not use."""
        return SimpleNamespace(set_env=lambda *_: None) if self._finalized else self._codegen


class _Kernel(codegen.JITCodeLibrary):
    known: dict[str, int]
    _linking_libraries: list[Any]

    def finalize(self) -> None:
        module, seen, others = self._final_module, set(), []
        own = {function.name for function in module.functions if not function.is_declaration}
        waiting = list(self._linking_libraries)
        while waiting:
            if (library := waiting.pop()) not in seen:
                seen.add(library)
                if isinstance(library, _Part):
                    module.link_in(library._final_module, preserve=True)
                    waiting += library._linking_libraries
                else:
                    others.append(library)
        self._define_known_fields()
        for function in module.functions:
            if not function.is_declaration and function.name not in own:
                function.linkage = "internal"  # or another case's copy could stand in for it
        self._linking_libraries = others
        super().finalize()

    def _define_known_fields(self) -> None:
        module = self._final_module
        names = [each.name for each in module.global_variables if KNOWN_PREFIX in each.name]
        values = (self.known.get(name.removeprefix(KNOWN_PREFIX), UNKNOWN) for name in names)
        constants = llvm.parse_assembly(
            "\n".join(map('@"{}" = constant i64 {}'.format, names, values))
        )
        constants.data_layout, constants.triple = module.data_layout, module.triple
        module.link_in(constants)
        for name in names:
            module.get_global_variable(name).linkage = "internal"


class PartCompiler(compiler.Compiler):
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _Part(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)


def kernel_compiler(cases: Cases) -> type:
    """With `cases`, the length of the kernel's first argument, a tuple, picks the known fields."""

    class KernelCompiler(compiler.Compiler):
        def compile_extra(self, function: Any) -> Any:
            library = _Kernel(self.state.targetctx.codegen(), function.__qualname__)
            library.known = cases[len(self.state.args[0])] if cases else {}
            library.enable_object_caching()
            self.state.library = library
            return super().compile_extra(function)

    return KernelCompiler

"""The window of the `human` render mode: the one place that needs pyplot."""

import logging
import time

import numpy as np
from matplotlib import pyplot
from numpy.typing import NDArray

from .stage import HEIGHT, WIDTH


class Window:
    """Once the user closes it, it stays closed and the game runs on at full speed."""

    def __init__(self) -> None:
        with pyplot.rc_context({"toolbar": "None"}):
            self._figure = pyplot.figure(figsize=(WIDTH / 100, HEIGHT / 100), dpi=100)
        ax = self._figure.add_axes((0, 0, 1, 1))
        ax.set_axis_off()
        self._image = ax.imshow(np.zeros((HEIGHT, WIDTH, 3), np.uint8))
        self._shown_at = 0.0
        self.is_open = True
        canvas = self._figure.canvas
        canvas.mpl_connect("close_event", lambda event: setattr(self, "is_open", False))
        if canvas.manager is None or canvas.required_interactive_framework is None:
            logging.getLogger("cmas_env").warning(
                'render_mode="human" found no screen, or no toolkit such as Tk or Qt; '
                'use "rgb_array" or "ansi"'
            )
            self.close()
        else:
            canvas.manager.set_window_title("CMAS")
            canvas.manager.show()

    def show(self, frame: NDArray[np.uint8], seconds: float) -> None:
        """Show a frame no sooner than `seconds` after the last."""
        self._figure.canvas.start_event_loop(max(self._shown_at + seconds - time.monotonic(), 1e-3))
        self._shown_at = time.monotonic()
        if self.is_open:
            self._image.set_data(frame)
            self._figure.canvas.draw()
            self._figure.canvas.flush_events()

    def close(self) -> None:
        pyplot.close(self._figure)
        self.is_open = False

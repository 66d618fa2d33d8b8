"""What happens in the games with memories. The parts of a step are numbered as in the manual."""

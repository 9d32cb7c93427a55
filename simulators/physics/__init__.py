"""Motors, sensors, frames and specimens, in millimetres, newtons and seconds."""

"""Chooses the kind of port that an address names."""

from drivers.links.port import LineSettings, Port


def open_port(address: str, line: LineSettings) -> Port:
    """Open a port name, `usb:SERIAL`, a pyserial URL or a VISA resource."""
    if "::" in address and "://" not in address:
        from drivers.links.visa import open_resource

        return open_resource(address, line)
    if address.startswith("socket://"):
        from drivers.links.tcp import TcpPort

        return TcpPort(address)
    from drivers.links.serial_port import SerialPort

    return SerialPort(address, line)

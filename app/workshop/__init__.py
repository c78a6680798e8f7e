"""Tools for those who design a box, as opposed to those who work one."""

"""Picture files. Pillow and numpy are imported only once they are needed, since every run loads this."""

from legacyarrays.pictures.files import replacing
from legacyarrays.pictures.names import check_writable
from legacyarrays.pictures.stills import png_bytes, save

__all__ = ["check_writable", "png_bytes", "replacing", "save"]

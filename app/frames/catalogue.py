"""The systems that there are. A new frame is named here, and in `layout.schema`."""

from app.frames.fractional import FractionalFrame, FractionalState
from app.frames.frame import AnyFrame, Collar, MoveLever

FRAMES: dict[str, type[AnyFrame]] = {
    "fractional": FractionalFrame,
}

AnyFrameState = FractionalState
AnyFrameCommand = MoveLever | Collar

"""The signaller's pages, and the drawing of a station that other pages borrow."""

from app.web.panel.artwork import artwork_of
from app.web.panel.pages import router
from app.web.panel.plan import plan_of

__all__ = ["artwork_of", "plan_of", "router"]

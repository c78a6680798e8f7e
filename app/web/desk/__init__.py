"""The instructor's desk."""

from app.web.desk.pages import router

__all__ = ["router"]

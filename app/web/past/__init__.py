"""Past shifts: the replay, forks, shift files and the list."""

from app.web.past import api, pages

ROUTERS = (api.router, pages.router)

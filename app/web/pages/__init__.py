"""The pages around a shift. Each is a shell that needs no token; htmx fetches the part that does."""

from app.web.pages import classroom, gallery, home, joining, learn, lobby, passphrase, reference

ROUTERS = (
    home.router,
    gallery.router,
    learn.router,
    lobby.router,
    joining.router,
    classroom.router,
    passphrase.router,
    reference.router,
)

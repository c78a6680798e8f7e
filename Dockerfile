FROM python:3.11-slim AS build
WORKDIR /source
RUN python -m venv /opt/cabine
COPY requirements/run.txt ./
RUN /opt/cabine/bin/pip install --no-cache-dir --requirement run.txt
COPY pyproject.toml LICENSE requirements/dev.txt ./
COPY app app
COPY migrations migrations
RUN /opt/cabine/bin/pip install --no-cache-dir --constraint dev.txt ".[postgresql]"

FROM python:3.11-slim
COPY --from=build /opt/cabine /opt/cabine
RUN useradd --create-home --uid 10001 cabine
USER 10001
ENV PATH=/opt/cabine/bin:$PATH
EXPOSE 8000
HEALTHCHECK --interval=5s --timeout=3s --start-period=30s \
    CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/healthz')"]
CMD ["cabine", "serve", "--host", "0.0.0.0", "--log-level", "info"]

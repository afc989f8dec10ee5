FROM python:3.11-slim

ENV PYTHONUNBUFFERED=1 PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1

COPY requirements.txt /src/
RUN pip install --requirement /src/requirements.txt
COPY . /src
RUN pip install --no-deps /src && rm -r /src && useradd --create-home --uid 10001 knpc

USER 10001
WORKDIR /home/knpc
# The optimiser's compiled code is kept here, so that a restarted worker is ready at once.
ENV NUMBA_CACHE_DIR=/home/knpc/compiled
RUN mkdir compiled

EXPOSE 8000
CMD ["gunicorn", "--config", "python:knpc_dss.gunicorn_settings", "--bind", "0.0.0.0:8000"]

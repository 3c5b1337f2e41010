FROM python:3.13-slim-bookworm AS build
COPY . /source
RUN python -m venv /opt/reltest \
    && /opt/reltest/bin/pip install --no-cache-dir -c /source/constraints.txt /source

FROM python:3.13-slim-bookworm
# Pango sets the reports. Noto is for names in scripts that the bundled fonts lack.
RUN apt-get update \
    && apt-get install -y --no-install-recommends \
        libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-noto-core fonts-noto-cjk \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home reltest \
    && install -d -o reltest -g reltest -m 700 /data
COPY --from=build /opt/reltest /opt/reltest
ENV PATH=/opt/reltest/bin:$PATH RELTEST_HOME=/data PYTHONUNBUFFERED=1
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=15s --start-period=120s \
    CMD ["python", "-m", "reltest_site.serving.probe", "8000"]
ENTRYPOINT ["reltest"]
CMD ["serve", "--host", "0.0.0.0", "--port", "8000"]

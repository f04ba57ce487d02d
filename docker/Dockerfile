# From the repository's root: docker build -f docker/Dockerfile -t kernelpool .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /build
COPY pom.xml ./
COPY .mvn .mvn
COPY schemas schemas
COPY src/main src/main
COPY src/dist src/dist
COPY docs/install.md docs/
RUN --mount=type=cache,target=/root/.m2 mvn -B -q -Dquick -Parchive -Dmaven.test.skip=true package
RUN mkdir unpacked && tar -xzf target/kernelpool-*.tar.gz -C unpacked --strip-components=1

# A glibc image: RocksDB's musl build needs a libstdc++ that Alpine lacks.
FROM eclipse-temurin:17-jre-noble
RUN useradd --system --uid 10001 kernelpool && install -d -o kernelpool /data
COPY --from=build /build/unpacked /opt/kernelpool
# The link is for those who name the jar. The first run records the classes, which only root can.
RUN ln -s kernelpool/lib/kernelpool.jar /opt/kernelpool.jar && /opt/kernelpool/bin/kernelpool --version
COPY --chmod=755 docker/entrypoint docker/healthcheck /opt/
USER 10001
WORKDIR /data
VOLUME /data
# Listening beyond loopback, it refuses to start without KERNELPOOL_HTTP_TOKEN.
ENV KERNELPOOL_DATA_DIR=/data KERNELPOOL_HTTP_HOST=0.0.0.0 MALLOC_ARENA_MAX=2
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=120s CMD ["/opt/healthcheck"]
# The base image's script acts on USE_SYSTEM_CA_CERTS, and then runs ours.
ENTRYPOINT ["/__cacert_entrypoint.sh", "/opt/entrypoint"]
CMD ["run"]

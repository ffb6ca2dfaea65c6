FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /build
COPY .mvn .mvn
COPY pom.xml .
COPY src/main src/main
RUN mvn -B -ntp -Dquick -Dmaven.test.skip=true package

FROM eclipse-temurin:17-jre
RUN apt-get update && apt-get install -y --no-install-recommends fonts-wqy-microhei && rm -rf /var/lib/apt/lists/*
RUN useradd --uid 10001 --home-dir /var/lib/panelline --create-home panelline
COPY --from=build /build/target/quarkus-app /opt/panelline/lib
COPY panelline /opt/panelline/
COPY routes /opt/panelline/routes
COPY labels /opt/panelline/labels
USER 10001:10001
WORKDIR /var/lib/panelline
ENV PATH=/opt/panelline:$PATH PANELLINE_JAVA_OPTS=-XX:MaxRAMPercentage=50
EXPOSE 8080
ENTRYPOINT ["panelline"]
CMD ["serve", "--line", "/etc/panelline/line.yaml", "--data", "/var/lib/panelline"]

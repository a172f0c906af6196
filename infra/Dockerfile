# From the repository's root: docker build -f infra/Dockerfile -t orleans-fv .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/Orleans.Fv.Cli -c Release --use-current-runtime --no-self-contained -p:PublishDir=/opt/fv/

FROM mcr.microsoft.com/dotnet/runtime:10.0
COPY --from=build /opt/fv /opt/fv
ENV PATH="/opt/fv:$PATH"
USER 1654
WORKDIR /work
ENTRYPOINT ["fv"]

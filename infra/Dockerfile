# From the repository's root: docker build -f infra/Dockerfile -t orleans-fv .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet build src/Orleans.Fv.Cli -c Release

FROM mcr.microsoft.com/dotnet/runtime:10.0
COPY --from=build /source/src/Orleans.Fv.Cli/bin/Release/net10.0 /opt/fv
ENV PATH="/opt/fv:$PATH"
USER 1654
WORKDIR /work
ENTRYPOINT ["fv"]

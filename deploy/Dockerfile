# From the root of the checkout: docker build -f deploy/Dockerfile -t yield-grid .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/Client --configuration Release --output /app

FROM mcr.microsoft.com/dotnet/runtime:10.0
COPY --from=build /app /app
# The image's own unprivileged user
USER 1654
EXPOSE 11111 30000 8080
ENTRYPOINT ["/app/grid"]
CMD ["silo"]

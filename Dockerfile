FROM node:22-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM node:22-slim
WORKDIR /app
COPY --from=build /app/package.json /app/LICENSE ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
RUN install -d -o node -g node /var/lib/infimum
USER node
VOLUME /var/lib/infimum
EXPOSE 3306 9104
HEALTHCHECK --interval=5s --start-period=60s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:9104/healthz').then(({ ok }) => process.exit(ok ? 0 : 1))"]
# Arguments are added to these. The server refuses this address until root has a password: set MYSQL_ROOT_PASSWORD.
ENTRYPOINT ["node", "dist/infimum.js", "--datadir=/var/lib/infimum", "--bind-address=0.0.0.0"]

# Lectern behind Caddy, which gets a certificate by itself:
#   DOMAIN=class.example.org PUBLIC_IP=203.0.113.7 docker compose up -d
services:
  lectern:
    build: .
    init: true
    restart: unless-stopped
    stop_grace_period: 30s
    environment:
      PUBLIC_URL: https://${DOMAIN:?the name of this server}
      PUBLIC_IP: ${PUBLIC_IP:?the address of this server, for sound and video}
      TRUST_PROXY: uniquelocal
    ports:
      - 3000:3000/udp
    volumes:
      - lectern:/data

  caddy:
    image: caddy:2
    restart: unless-stopped
    command: caddy reverse-proxy --from ${DOMAIN} --to lectern:3000
    ports:
      - 80:80
      - 443:443
    volumes:
      - caddy:/data

volumes:
  lectern:
  caddy:

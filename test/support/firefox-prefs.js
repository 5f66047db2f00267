/** With no name lookups, Firefox's own background traffic goes nowhere. Loopback needs none. */
export const OFFLINE_PREFS = {
  "network.dns.disabled": true,
  "network.trr.mode": 5,
  "network.proxy.type": 0,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
};

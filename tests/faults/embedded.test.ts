import { cutLinks, flood, neverRead, throttleLinks } from './clientFaults';
import { garbageIntoApi, garbageIntoSockets } from './garbage';
import { fillDisk, killOwner, upgradeOwner } from './processFaults';
import { faultSuite } from './suite';

faultSuite((site) => site.startEmbedded(), {
  'the server is killed': killOwner,
  'the server is stopped and started': upgradeOwner,
  'the disk is full': fillDisk,
  'a client floods': flood,
  'a client never reads': neverRead,
  'sockets carry garbage': garbageIntoSockets,
  'the API is sent garbage': garbageIntoApi,
  'links are cut': cutLinks,
  'links are slow': throttleLinks,
});

import { busContract } from './bus.contract';
import { MemoryBus } from './memory';

busContract(async () => {
  const bus = new MemoryBus(() => {});
  return [bus, bus];
});

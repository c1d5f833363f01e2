/** The two streams of a connection. */
import {
  channelInput,
  channelOutput,
  type ByteInput,
  type ByteOutput,
  type Channel,
  type Machine,
} from '../../../lib/foreign.ts';
import { networkError } from './failures.ts';

/** Closing the output alone tells the other end that no more will come. */
export function openStreams(
  m: Machine,
  channel: Channel,
  onClose?: () => void,
): [ByteInput, ByteOutput] {
  let open = 2;
  const close = (): void => {
    if (--open > 0) return;
    channel.close();
    onClose?.();
  };
  const input = channelInput(m, { read: () => channel.read(), close, errorFor: networkError });
  const output = channelOutput(m, {
    write: (bytes) => channel.write(bytes),
    close() {
      channel.end();
      close();
    },
  });
  return [input, output];
}

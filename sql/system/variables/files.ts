/** Variables that let statements read and write files. */
import { global, KEEPS_PLANS, READ_ONLY } from './declaration.ts';
import { boolean, text } from './domains.ts';

export const fileVariables = {
  local_infile: global(boolean, 'OFF', 'Allows LOAD DATA LOCAL, which reads a file of the client.', KEEPS_PLANS),
  secure_file_priv: global(
    text,
    'NULL',
    'The directory in which LOAD DATA and INTO OUTFILE may read and write: NULL for none, and empty for any.',
    READ_ONLY,
  ),
};

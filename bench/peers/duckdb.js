// Prints the one value that DuckDB answers to a query: node duckdb.js QUERY
import { installPeer } from '../../test/support/peers.js';

const { DuckDBInstance } = await installPeer('@duckdb/node-api@2.0.0-r.1')('@duckdb/node-api');
const connection = await (await DuckDBInstance.create()).connect();
const [[value]] = (await connection.runAndReadAll(process.argv[2])).getRows();
console.log(String(value));

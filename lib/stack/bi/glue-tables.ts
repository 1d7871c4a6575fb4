import {
  CreateTableCommand,
  GetTableCommand,
  GlueClient,
  UpdateTableCommand,
} from '@aws-sdk/client-glue';
import type { Table, TableInput } from '@aws-sdk/client-glue';
import type { ColumnType } from '../../output/layer.ts';
import { geometryColumnName } from '../../output/parquet/schema.ts';
import { fileColumns } from '../../pipeline/merge/columns.ts';
import type { Edition } from '../../pipeline/merge/edition.ts';
import { nameOf, withRetries } from '../../storage/aws/faults.ts';
import type { Blobs } from '../../storage/blobs.ts';
import { historyFolder, historyTableNameOf, tableNameOf } from '../layout.ts';

/** Gives a function that replaces a report's tables, or says false if one has changed since. */
export async function observeTables(blobs: Blobs, database: string, report: string) {
  const names = [tableNameOf(report), historyTableNameOf(report)];
  const seen = await Promise.all(names.map((name) => findTable(database, name)));
  return async (edition: Edition, run: number): Promise<boolean> => {
    for (const [at, table] of tablesOf(blobs, report, edition, run).entries()) {
      if (!(await replaceTable(database, table, seen[at]))) return false;
    }
    return true;
  };
}

const ATHENA_TYPES: Record<ColumnType, string> = {
  text: 'string',
  json: 'string',
  integer: 'bigint',
  number: 'double',
  boolean: 'boolean',
  date: 'date',
  datetime: 'timestamp',
};

/** The latest table points at one run's folder, so its rows and columns change in one step. */
function tablesOf(blobs: Blobs, report: string, edition: Edition, run: number): TableInput[] {
  const columns = fileColumns(edition.columns);
  const units = new Map(edition.columns.map(({ name, unit }) => [name, unit]));
  const Columns = [
    ...columns.map(({ name, type }) => ({
      Name: name.toLowerCase(),
      Type: ATHENA_TYPES[type],
      Comment: units.get(name),
    })),
    { Name: geometryColumnName(columns), Type: 'binary', Comment: "WKB in the project's CRS" },
  ];
  const tableAt = (folder: string, parameters: Record<string, string> = {}) => ({
    TableType: 'EXTERNAL_TABLE',
    Parameters: { EXTERNAL: 'TRUE', classification: 'parquet', ...parameters },
    StorageDescriptor: { ...PARQUET, Columns, Location: blobs.locate(folder) },
  });
  let key = 'run';
  while (Columns.some(({ Name }) => Name === key)) key += '_';
  const latest = historyFolder(report, run);
  return [
    { Name: tableNameOf(report), ...tableAt(latest) },
    {
      Name: historyTableNameOf(report),
      PartitionKeys: [{ Name: key, Type: 'int' }],
      // Athena works the partitions out from these, so none has to be registered.
      ...tableAt(latest.replace(/[^/]*\/$/, ''), {
        'projection.enabled': 'true',
        [`projection.${key}.type`]: 'integer',
        [`projection.${key}.range`]: `1,${run}`,
        'storage.location.template': blobs.locate(historyFolder(report, `\${${key}}`)),
      }),
    },
  ];
}

const PARQUET = {
  InputFormat: 'org.apache.hadoop.hive.ql.io.parquet.MapredParquetInputFormat',
  OutputFormat: 'org.apache.hadoop.hive.ql.io.parquet.MapredParquetOutputFormat',
  SerdeInfo: {
    SerializationLibrary: 'org.apache.hadoop.hive.ql.io.parquet.serde.ParquetHiveSerDe',
  },
};

const client = new GlueClient({ maxAttempts: 1 });

function findTable(DatabaseName: string, Name: string): Promise<Table | undefined> {
  return withRetries(`read the Glue table ${Name}`, async () => {
    try {
      return (await client.send(new GetTableCommand({ DatabaseName, Name }))).Table;
    } catch (error) {
      if (nameOf(error) === 'EntityNotFoundException') return undefined;
      throw error;
    }
  });
}

const LOST = ['AlreadyExistsException', 'ConcurrentModificationException'];

function replaceTable(DatabaseName: string, TableInput: TableInput, seen: Table | undefined) {
  const input = { DatabaseName, TableInput };
  return withRetries(`write the Glue table ${TableInput.Name}`, async () => {
    try {
      if (!seen) await client.send(new CreateTableCommand(input));
      else {
        const { VersionId } = seen;
        await client.send(new UpdateTableCommand({ ...input, VersionId, SkipArchive: true }));
      }
      return true;
    } catch (error) {
      if (LOST.includes(nameOf(error) ?? '')) return false;
      throw error;
    }
  });
}

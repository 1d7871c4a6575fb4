import { Duration, Stack } from 'aws-cdk-lib';
import { CfnWorkGroup } from 'aws-cdk-lib/aws-athena';
import { CfnDatabase, CfnTable } from 'aws-cdk-lib/aws-glue';
import { Grant, ManagedPolicy, PolicyStatement } from 'aws-cdk-lib/aws-iam';
import type { IGrantable } from 'aws-cdk-lib/aws-iam';
import type { Bucket } from 'aws-cdk-lib/aws-s3';
import { Construct } from 'constructs';
import { RUN_LOG_COLUMNS } from '../lib/stack/bi/run-log.ts';
import { PREFIXES, RUNS_TABLE, tableNameOf } from '../lib/stack/layout.ts';
import { allow } from './access.ts';
import { acknowledge } from './acknowledge.ts';
import type { Foundation } from './foundation.ts';

/** The Glue database and the Athena workgroup. Each run keeps its reports' tables in step. */
export class Bi extends Construct {
  readonly databaseName: string;
  readonly workGroupName: string;
  readonly readerPolicy: ManagedPolicy;

  constructor(scope: Construct, id: string, foundation: Foundation) {
    super(scope, id);
    const { name } = foundation.settings;
    const catalogId = Stack.of(this).account;
    const database = new CfnDatabase(this, 'Database', {
      catalogId,
      databaseInput: { name: tableNameOf(name) },
    });
    this.databaseName = database.ref;
    new CfnTable(this, 'Runs', {
      catalogId,
      databaseName: this.databaseName,
      tableInput: {
        name: RUNS_TABLE,
        tableType: 'EXTERNAL_TABLE',
        parameters: { EXTERNAL: 'TRUE', classification: 'json' },
        storageDescriptor: {
          columns: Object.entries(RUN_LOG_COLUMNS).map(([name, type]) => ({ name, type })),
          location: foundation.storeBucket.s3UrlForObject(PREFIXES.runLog),
          inputFormat: 'org.apache.hadoop.mapred.TextInputFormat',
          outputFormat: 'org.apache.hadoop.hive.ql.io.HiveIgnoreKeyTextOutputFormat',
          serdeInfo: { serializationLibrary: 'org.openx.data.jsonserde.JsonSerDe' },
        },
      },
    });

    const results = foundation.addBucket('QueryResults', {
      lifecycleRules: [
        { expiration: Duration.days(7), abortIncompleteMultipartUploadAfter: Duration.days(2) },
      ],
    });
    this.workGroupName = new CfnWorkGroup(this, 'WorkGroup', {
      name,
      recursiveDeleteOption: true,
      workGroupConfiguration: {
        enforceWorkGroupConfiguration: true,
        publishCloudWatchMetricsEnabled: true,
        resultConfiguration: {
          outputLocation: results.s3UrlForObject('results/'),
          encryptionConfiguration: { encryptionOption: 'SSE_S3' },
        },
      },
    }).ref;

    this.readerPolicy = new ManagedPolicy(this, 'ReaderPolicy', {
      description: `Reads the reports of ${name}, as files and through Athena`,
      statements: [...fileStatements(foundation.storeBucket, results), ...this.#queryStatements()],
    });
    acknowledge(
      this.readerPolicy,
      'IAM5',
      'Files and tables are named by the project, so each grant is of a prefix. ' +
        'Listing workgroups and catalogues takes no resource.',
    );
  }

  allowToKeepTables(grantee: IGrantable): void {
    const actions = ['glue:GetTable', 'glue:CreateTable', 'glue:UpdateTable'];
    Grant.addToPrincipal({ grantee, actions, resourceArns: this.#glueArns() });
  }

  #queryStatements(): PolicyStatement[] {
    const of = (service: string, actions: string) =>
      actions.split(/\s+/).map((action) => `${service}:${action}`);
    const querying = `GetWorkGroup StartQueryExecution StopQueryExecution GetQueryExecution
      BatchGetQueryExecution ListQueryExecutions GetQueryResults GetQueryResultsStream
      CreatePreparedStatement GetPreparedStatement DeletePreparedStatement`;
    const browsing = 'GetDataCatalog GetDatabase ListDatabases GetTableMetadata ListTableMetadata';
    const reading = 'GetDatabase GetDatabases GetTable GetTables GetPartition GetPartitions';
    return [
      ...allow(of('athena', querying), [this.#arn('athena', `workgroup/${this.workGroupName}`)]),
      ...allow(of('athena', browsing), [this.#arn('athena', 'datacatalog/AwsDataCatalog')]),
      ...allow(of('athena', 'ListWorkGroups ListDataCatalogs'), ['*']),
      ...allow(of('glue', reading), this.#glueArns()),
    ];
  }

  #glueArns(): string[] {
    const resources = ['catalog', `database/${this.databaseName}`, `table/${this.databaseName}/*`];
    return resources.map((resource) => this.#arn('glue', resource));
  }

  #arn(service: string, resource: string): string {
    return Stack.of(this).formatArn({ service, resource });
  }
}

function fileStatements(store: Bucket, results: Bucket): PolicyStatement[] {
  const shown = [PREFIXES.latest, PREFIXES.history, PREFIXES.runLog].map((prefix) => `${prefix}*`);
  const pointParts = 'results/*.fgb';
  return [
    ...allow(
      ['s3:GetObject'],
      [...shown, pointParts].map((keys) => store.arnForObjects(keys)),
    ),
    new PolicyStatement({
      actions: ['s3:ListBucket'],
      resources: [store.bucketArn],
      conditions: { StringLike: { 's3:prefix': shown } },
    }),
    ...allow(['s3:GetBucketLocation'], [store.bucketArn, results.bucketArn]),
    // Athena writes each query's answer with the credentials of whoever asked.
    ...allow(['s3:ListBucket', 's3:ListBucketMultipartUploads'], [results.bucketArn]),
    ...allow(
      ['s3:GetObject', 's3:PutObject', 's3:AbortMultipartUpload', 's3:ListMultipartUploadParts'],
      [results.arnForObjects('*')],
    ),
  ];
}

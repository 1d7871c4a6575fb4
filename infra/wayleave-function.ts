import { Duration } from 'aws-cdk-lib';
import { Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { Architecture, Code, Function, Runtime } from 'aws-cdk-lib/aws-lambda';
import type { FunctionOptions } from 'aws-cdk-lib/aws-lambda';
import { LogGroup, RetentionDays } from 'aws-cdk-lib/aws-logs';
import type { Construct } from 'constructs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { statementsFor } from './access.ts';
import type { Access } from './access.ts';
import { acknowledge } from './acknowledge.ts';
import type { Foundation } from './foundation.ts';

export interface WayleaveFunctionProps extends Pick<
  FunctionOptions,
  'description' | 'memorySize' | 'timeout' | 'ephemeralStorageSize' | 'environment'
> {
  foundation: Foundation;
  /** The name of a file in functions/. */
  handler: string;
  access: Access;
}

export const LONGEST_LAMBDA = Duration.minutes(15);

/** The package's build bundles the handlers, so that deploying needs neither esbuild nor Docker. */
const BUNDLES = join(
  createRequire(import.meta.url).resolve('wayleave/package.json'),
  '../dist/lambda',
);

/** One handler, with a role and a log group of its own. */
export class WayleaveFunction extends Function {
  constructor(scope: Construct, id: string, props: WayleaveFunctionProps) {
    const { foundation, handler, access, environment, ...options } = props;
    const { settings, storeBucket, uploadBucket, table, topic } = foundation;
    const assumedBy = new ServicePrincipal('lambda.amazonaws.com');
    const role = new Role(scope, `${id}Role`, { assumedBy });
    const logGroup = new LogGroup(scope, `${id}Logs`, { retention: RetentionDays.THREE_MONTHS });
    super(scope, id, {
      runtime: Runtime.NODEJS_24_X,
      architecture: Architecture.ARM_64,
      code: Code.fromAsset(BUNDLES),
      handler: `${handler}.handler`,
      memorySize: 512,
      timeout: Duration.minutes(2),
      role,
      logGroup,
      ...options,
      environment: {
        POWERTOOLS_SERVICE_NAME: settings.name,
        WAYLEAVE_NAME: settings.name,
        WAYLEAVE_STORE_BUCKET: storeBucket.bucketName,
        WAYLEAVE_UPLOAD_BUCKET: uploadBucket.bucketName,
        WAYLEAVE_TABLE: table.tableName,
        ...(access.notify && { WAYLEAVE_TOPIC: topic.topicArn }),
        ...environment,
      },
    });
    acknowledge(
      this,
      'L1',
      'The runtime changes with a release of Wayleave, never with one of CDK.',
    );
    logGroup.grantWrite(role);
    for (const statement of statementsFor(foundation, access)) role.addToPolicy(statement);
    acknowledge(
      role,
      'IAM5',
      'Keys, secrets and Glue tables are named at run time, so each grant is of a prefix.',
    );
  }
}

import { getLanguageService, TextDocument } from 'amazon-states-language-service';
import validate from 'asl-validator';
import { beforeAll, describe, expect, test } from 'vitest';
import { handlerName } from './harness/lambdas.ts';
import { isAllowed, statementsOf } from './harness/permissions.ts';
import { synthesis } from './harness/synthesis.ts';
import { resourcesOf } from './harness/template.ts';

let assembly, resources, definitions, run;

beforeAll(async () => {
  assembly = await synthesis();
  resources = resourcesOf(assembly.template, 'test');
  const definitionOf = ({ props }) => JSON.parse(props.DefinitionString);
  definitions = resources.ofType('StepFunctions::StateMachine').map(definitionOf);
  run = definitionOf(resources.one('StepFunctions::StateMachine', 'Runs'));
});

const statesOf = ({ States }) =>
  Object.values(States).flatMap((state) => [
    state,
    ...(state.ItemProcessor ? statesOf(state.ItemProcessor) : []),
  ]);

const VALIDATORS = {
  'asl-validator': (definition) => validate(definition).errors,
  'amazon-states-language-service'(definition) {
    const service = getLanguageService({});
    const document = TextDocument.create('run.asl.json', 'asl', 0, JSON.stringify(definition));
    return service.doValidation(document, service.parseJSONDocument(document));
  },
};

describe('the state machines', () => {
  test.each(Object.keys(VALIDATORS))('pass %s, which finds a planted fault', async (name) => {
    for (const definition of definitions) expect(await VALIDATORS[name](definition)).toEqual([]);
    const broken = structuredClone(run);
    broken.States.Publish.Next = 'Nowhere';
    expect(await VALIDATORS[name](broken)).not.toEqual([]);
  });

  test('evaluate by a bounded Distributed Map that reads from S3 and writes to it', () => {
    const map = run.States['Evaluate cells'];
    expect(map).toMatchObject({
      MaxConcurrency: 200,
      ItemProcessor: { ProcessorConfig: { Mode: 'DISTRIBUTED', ExecutionType: 'STANDARD' } },
      ItemReader: { ReaderConfig: { InputType: 'JSON' } },
      ResultWriter: { Parameters: { Prefix: 'scratch/maps' } },
    });
    expect(map.ItemBatcher).toBeUndefined();
  });

  test('retry each task with backoff and jitter, and no Map', () => {
    const states = definitions.flatMap(statesOf);
    expect(states.filter(({ Type, Retry }) => Type === 'Map' && Retry)).toEqual([]);
    for (const { Retry } of states.filter(({ Type }) => Type === 'Task')) {
      const passing = Retry.find(({ ErrorEquals }) => ErrorEquals.includes('TransientError'));
      expect(passing).toMatchObject({ BackoffRate: 2, JitterStrategy: 'FULL' });
      expect(passing.ErrorEquals).toContain('Lambda.TooManyRequestsException');
    }
  });
});

describe('the defaults', () => {
  const each = (type) => {
    expect(resources.ofType(type)).not.toEqual([]);
    return resources.ofType(type);
  };
  const deniesPlainHttp = (type, { ref, arn }) =>
    each(type).some(({ props }) =>
      props.PolicyDocument.Statement.some(
        ({ Effect, Condition, Resource }) =>
          Effect === 'Deny' &&
          Condition.Bool?.['aws:SecureTransport'] === 'false' &&
          [Resource].flat().some((one) => one === arn || one === ref),
      ),
    );

  test('keep every bucket private and encrypted, and keep the data when the stack goes', () => {
    for (const { props } of each('S3::Bucket')) {
      expect(Object.values(props.PublicAccessBlockConfiguration)).toEqual([true, true, true, true]);
      expect(props.BucketEncryption).toBeDefined();
    }
    for (const { id } of [...each('S3::Bucket'), ...each('DynamoDB::Table')]) {
      const kept = { DeletionPolicy: 'Retain', UpdateReplacePolicy: 'Retain' };
      expect(assembly.template.Resources[id]).toMatchObject(kept);
    }
    expect(resources.one('DynamoDB::Table').props).toMatchObject({
      PointInTimeRecoverySpecification: { PointInTimeRecoveryEnabled: true },
      SSESpecification: { SSEEnabled: true },
    });
  });

  test('take only TLS', () => {
    const policies = {
      'S3::Bucket': 'S3::BucketPolicy',
      'SQS::Queue': 'SQS::QueuePolicy',
      'SNS::Topic': 'SNS::TopicPolicy',
    };
    for (const [type, policy] of Object.entries(policies)) {
      for (const resource of each(type))
        expect(deniesPlainHttp(policy, resource), resource.id).toBe(true);
    }
  });

  test('expire the scratch data and nothing else of the store, and send uploads to EventBridge', () => {
    const { Rules } = resources.one('S3::Bucket', 'Store').props.LifecycleConfiguration;
    expect(Rules.filter((rule) => rule.ExpirationInDays)).toMatchObject([{ Prefix: 'scratch/' }]);
    expect(resources.one('S3::Bucket', 'Uploads').props.NotificationConfiguration).toEqual({
      EventBridgeConfiguration: { EventBridgeEnabled: true },
    });
  });

  test('raise alarms on the topic, and have a dashboard', () => {
    for (const name of ['FailedRuns', 'MonitoringDeadLetters']) {
      const { AlarmActions } = resources.one('CloudWatch::Alarm', name).props;
      expect(AlarmActions).toEqual([resources.one('SNS::Topic').arn]);
    }
    const { widgets } = JSON.parse(resources.one('CloudWatch::Dashboard').props.DashboardBody);
    expect(widgets.length).toBeGreaterThan(3);
  });

  test('run each function on Node 24 and arm64, in a role of its own with no managed policy', () => {
    const functions = each('Lambda::Function').map(({ props }) => props);
    for (const props of functions) {
      expect(props).toMatchObject({ Runtime: 'nodejs24.x', Architectures: ['arm64'] });
    }
    expect(new Set(functions.map(({ Role }) => Role)).size).toBe(functions.length);
    expect(each('IAM::Role').filter(({ props }) => props.ManagedPolicyArns)).toEqual([]);
  });

  test('pass cdk-nag, with a reason for each rule that is set aside', () => {
    // The synthesis fails on any finding, so these are all that there are.
    const setAside = Object.values(assembly.template.Resources).flatMap(
      ({ Metadata }) => Metadata?.cdk_nag?.rules_to_suppress ?? [],
    );
    const rules = new Set(setAside.map(({ id }) => id.replace(/.*-/, '')));
    expect([...rules].sort()).toEqual(['IAM5', 'L1']);
    for (const { reason } of setAside) expect(reason.length).toBeGreaterThan(40);
  });
});

describe('least privilege', () => {
  const object = (bucket, key) => `${resources.one('S3::Bucket', bucket).arn}/${key}`;
  const whoMay = (need) =>
    resources
      .ofType('Lambda::Function')
      .filter(({ props }) => isAllowed(statementsOf(resources, props.Role), need))
      .map(handlerName);
  const writing = (...partitions) => ({
    action: 'dynamodb:PutItem',
    resource: resources.one('DynamoDB::Table').arn,
    context: { 'dynamodb:LeadingKeys': partitions },
  });

  test('lets one function move the pointer, one write the latest files, and none touch a tile', () => {
    expect(whoMay(writing('published'))).toEqual(['publish']);
    expect(whoMay(writing('row#gaps#S1', 'published'))).toEqual([]);
    expect(whoMay(writing('project'))).toEqual([]);
    const resource = object('Store', 'latest/gaps.csv');
    expect(whoMay({ action: 's3:PutObject', resource })).toEqual(['export']);
    for (const action of ['s3:PutObject', 's3:DeleteObject']) {
      expect(whoMay({ action, resource: object('Uploads', 'lidar/a.laz') })).toEqual([]);
    }
    expect(whoMay({ action: 's3:DeleteObject', resource: object('Store', 'history/a') })).toEqual(
      [],
    );
  });

  test('lets a BI user read the reports, and nothing else of the store', () => {
    const may = (action, key) =>
      isAllowed(statementsOf(resources, 'ReaderPolicy'), {
        action,
        resource: object('Store', key),
      });
    const shown = ['latest/gaps.fgb', 'history/gaps/run=1/gaps.parquet', 'results/1-a/0.fgb'];
    const hidden = ['project/a', 'runs/1/snapshot.json', 'converted/a/b.copc.laz'];
    expect([...shown, ...hidden].filter((key) => may('s3:GetObject', key))).toEqual(shown);
    expect(shown.filter((key) => may('s3:PutObject', key) || may('s3:DeleteObject', key))).toEqual(
      [],
    );
  });
});

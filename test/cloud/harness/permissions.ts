// No emulator enforces IAM, so each request is read here for the permissions that AWS would ask.
import { arnOf } from './template.ts';

/** The statements of a role, given its ARN, or of a managed policy, given its logical id. */
export function statementsOf(resources, principal) {
  const role = resources.ofType('IAM::Role').find(({ arn }) => arn === principal);
  const policies = role
    ? resources.ofType('IAM::Policy').filter(({ props }) => props.Roles?.includes(role.ref))
    : [resources.one('IAM::ManagedPolicy', principal)];
  return policies.flatMap(({ props }) => props.PolicyDocument.Statement);
}

/** A need is `{ action, resource, context? }`, where the context holds IAM's condition keys. */
export function isAllowed(statements, { action, resource, context = {} }) {
  return statements.some(({ Effect, Action, Resource, Condition = {} }) => {
    if (Effect !== 'Allow') throw new Error(`Cannot judge a statement that says ${Effect}.`);
    return matches(Action, action) && matches(Resource, resource) && holds(Condition, context);
  });
}

export function matches(patterns, text) {
  return [patterns].flat().some((pattern) => {
    const source = pattern.replace(/[^\w*?]/g, '\\$&').replaceAll('*', '.*');
    return new RegExp(`^${source.replaceAll('?', '.')}$`, 's').test(text);
  });
}

function holds(condition, context) {
  return Object.entries(condition).every(([operator, tests]) =>
    Object.entries(tests).every(([key, patterns]) => {
      const fits = (value) => matches(patterns, value);
      if (operator === 'ForAllValues:StringLike') return (context[key] ?? []).every(fits);
      if (operator === 'StringLike') return key in context && fits(context[key]);
      throw new Error(`Cannot judge the condition ${operator}.`);
    }),
  );
}

/** `facts.keyOfTopic` gives the KMS key that a topic is encrypted with. */
export function needsOf(service, request, facts) {
  const read = READERS[service];
  if (!read) throw new Error(`Cannot tell what a call to ${service} needs.`);
  return read(request, facts).map(([action, resource, context]) => ({
    action: action.includes(':') ? action : `${service}:${action}`,
    resource,
    context,
  }));
}

const json = ({ body }) => JSON.parse(body.toString() || '{}');

const READERS = {
  s3: s3Needs,
  dynamodb: dynamoNeeds,
  sqs: (request) => [[request.operation, arnOf('sqs', json(request).QueueUrl.split('/').at(-1))]],
  sns({ body }, { keyOfTopic }) {
    const { Action, TopicArn } = Object.fromEntries(new URLSearchParams(body.toString()));
    const usesKey = Action === 'Publish' ? ['kms:Decrypt', 'kms:GenerateDataKey'] : [];
    return [[Action, TopicArn], ...usesKey.map((action) => [action, keyOfTopic(TopicArn)])];
  },
  ssm: (request) => [[request.operation, arnOf('ssm', `parameter${json(request).Name}`)]],
  secretsmanager: (request) => [
    [request.operation, arnOf('secretsmanager', `secret:${json(request).SecretId}-AbCdEf`)],
  ],
  states(request) {
    const { stateMachineArn, executionArn } = json(request);
    return [[request.operation, stateMachineArn ?? executionArn]];
  },
  glue(request) {
    const { DatabaseName: database, TableInput, Name = TableInput.Name } = json(request);
    const resources = ['catalog', `database/${database}`, `table/${database}/${Name}`];
    return resources.map((resource) => [request.operation, arnOf('glue', resource)]);
  },
  scheduler(request) {
    const { method, path, query } = request;
    if (method === 'GET') return [['ListSchedules', arnOf('scheduler', 'schedule/*/*')]];
    const { GroupName = query.get('groupName'), Target } = json(request);
    const schedule = arnOf('scheduler', `schedule/${GroupName}/${path.split('/').at(-1)}`);
    if (method === 'DELETE') return [['DeleteSchedule', schedule]];
    return [
      ['CreateSchedule', schedule],
      ['iam:PassRole', Target.RoleArn],
    ];
  },
};

function s3Needs({ method, path, query, headers, body }) {
  const [, name, key] = /^\/([^/]*)\/?(.*)$/s.exec(path);
  const bucket = `arn:aws:s3:::${name}`;
  if (query.has('delete')) {
    const keys = [...body.toString().matchAll(/<Key>(.*?)<\/Key>/gs)];
    return keys.map(([, key]) => ['DeleteObject', `${bucket}/${key}`]);
  }
  if (key === '') return [['ListBucket', bucket, { 's3:prefix': query.get('prefix') ?? '' }]];
  const object = `${bucket}/${key}`;
  // Only one who may list the bucket is told that a key is missing.
  if (method === 'GET' || method === 'HEAD') {
    return [
      ['GetObject', object],
      ['ListBucket', bucket],
    ];
  }
  if (method === 'DELETE') {
    return [[query.has('uploadId') ? 'AbortMultipartUpload' : 'DeleteObject', object]];
  }
  const source = headers['x-amz-copy-source'];
  return [
    ['PutObject', object],
    ...(source ? [['GetObject', `arn:aws:s3:::${decodeURIComponent(source)}`]] : []),
    ...(headers['if-match'] ? [['GetObject', object]] : []),
  ];
}

function dynamoNeeds(request) {
  const { TableName, RequestItems, Key, Item, ExpressionAttributeValues } = json(request);
  const [table, batch] = Object.entries(RequestItems ?? {})[0] ?? [TableName];
  const keys = batch
    ? (batch.Keys ?? batch.map((one) => one.PutRequest?.Item ?? one.DeleteRequest.Key))
    : [Key ?? Item ?? { pk: ExpressionAttributeValues[':pk'] }];
  const context = { 'dynamodb:LeadingKeys': keys.map(({ pk }) => pk.S) };
  return [[request.operation, arnOf('dynamodb', `table/${table}`), context]];
}

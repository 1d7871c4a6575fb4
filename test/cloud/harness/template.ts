// What CloudFormation does to a template: it names each resource, and fills in the references.

export const [ACCOUNT, REGION] = ['000000000000', 'us-east-1'];

export const arnOf = (service, resource) => `arn:aws:${service}:${REGION}:${ACCOUNT}:${resource}`;

const PSEUDO = {
  'AWS::AccountId': ACCOUNT,
  'AWS::Partition': 'aws',
  'AWS::Region': REGION,
  'AWS::URLSuffix': 'amazonaws.com',
};

const named = (service, kind) => (name) => ({ Ref: name, Arn: arnOf(service, kind + name) });
const byArn = (arn, name) => ({ Ref: arn, Arn: arn, Name: name, TopicName: name });

const ATTRIBUTES = {
  'AWS::S3::Bucket': (name) => ({ Ref: name, Arn: `arn:aws:s3:::${name}` }),
  'AWS::DynamoDB::Table': named('dynamodb', 'table/'),
  'AWS::Lambda::Function': named('lambda', 'function:'),
  'AWS::KMS::Key': named('kms', 'key/'),
  'AWS::IAM::Role': (name) => ({ Ref: name, Arn: `arn:aws:iam::${ACCOUNT}:role/${name}` }),
  'AWS::SNS::Topic': (name) => byArn(arnOf('sns', name), name),
  'AWS::StepFunctions::StateMachine': (name) =>
    byArn(arnOf('states', `stateMachine:${name}`), name),
  'AWS::SQS::Queue': (name) => ({
    Ref: `http://127.0.0.1/${ACCOUNT}/${name}`,
    Arn: arnOf('sqs', name),
    QueueName: name,
  }),
};

/** Each resource as `{ id, type, name, ref, arn, props }`. `prefix` keeps two deployments apart. */
export function resourcesOf({ Resources }, prefix) {
  const nameOf = (id) => {
    const { Name, DatabaseInput } = Resources[id].Properties ?? {};
    return DatabaseInput?.Name ?? Name ?? `${prefix}-${id.slice(-50).toLowerCase()}`;
  };
  const attributesOf = (id) => (ATTRIBUTES[Resources[id].Type] ?? named('other', ''))(nameOf(id));
  const functions = {
    Ref: (id) => PSEUDO[id] ?? attributesOf(id).Ref,
    'Fn::GetAtt': ([id, attribute]) => attributesOf(id)[attribute],
    'Fn::Join': ([between, parts]) => parts.join(between),
    'Fn::Split': ([between, text]) => text.split(between),
    'Fn::Select': ([index, list]) => list[index],
    'Fn::Sub': (text) => text.replace(/\$\{(.*?)\}/g, (_, id) => functions.Ref(id)),
  };
  const resolve = (value) => {
    if (Array.isArray(value)) return value.map(resolve);
    if (value === null || typeof value !== 'object') return value;
    const entries = Object.entries(value).map(([key, inner]) => [key, resolve(inner)]);
    const [key = '', argument] = entries[0] ?? [];
    if (!/^(Ref$|Fn::)/.test(key)) return Object.fromEntries(entries);
    const resolved = functions[key]?.(argument);
    if (resolved === undefined) throw new Error(`Cannot resolve ${JSON.stringify(value)}.`);
    return resolved;
  };
  const all = Object.entries(Resources).map(([id, { Type, Properties = {} }]) => {
    const { Ref: ref, Arn: arn } = attributesOf(id);
    return { id, type: Type, name: nameOf(id), ref, arn, props: resolve(Properties) };
  });
  const ofType = (type) => all.filter((resource) => resource.type === `AWS::${type}`);
  return {
    all,
    ofType,
    /** The one of this type whose logical id contains the text. */
    one(type, text = '') {
      const found = ofType(type).filter(({ id }) => id.includes(text));
      if (found.length !== 1) throw new Error(`${found.length} ${type} resources match "${text}".`);
      return found[0];
    },
  };
}

import { SQS } from '@aws-sdk/client-sqs';

/** The template's queues in the emulator, and the polling that Lambda does for a function. */
export class Queues {
  #sqs = new SQS({ useQueueUrlAsEndpoint: false });
  #resources;

  constructor(resources) {
    this.#resources = resources;
  }

  async create() {
    const queues = this.#resources.ofType('SQS::Queue');
    const deadLettersFirst = queues.toSorted((a) => (a.props.RedrivePolicy ? 1 : -1));
    for (const { name, props } of deadLettersFirst) {
      const Attributes = { VisibilityTimeout: String(props.VisibilityTimeout ?? 30) };
      if (props.RedrivePolicy) Attributes.RedrivePolicy = JSON.stringify(props.RedrivePolicy);
      await this.#sqs.createQueue({ QueueName: name, Attributes });
    }
  }

  send({ ref }, body) {
    return this.#sqs.sendMessage({ QueueUrl: ref, MessageBody: body });
  }

  async receive({ ref }, MaxNumberOfMessages = 10) {
    const all = { MessageSystemAttributeNames: ['All'], MessageAttributeNames: ['All'] };
    const answer = await this.#sqs.receiveMessage({ QueueUrl: ref, MaxNumberOfMessages, ...all });
    return answer.Messages ?? [];
  }

  /** Hands one batch to each function that has any. A failed message comes back at once. */
  async poll(invoke) {
    let count = 0;
    for (const { props } of this.#resources.ofType('Lambda::EventSourceMapping')) {
      const queue = this.#resources.all.find(({ arn }) => arn === props.EventSourceArn);
      const messages = await this.receive(queue, props.BatchSize);
      if (messages.length === 0) continue;
      count += messages.length;
      const Records = messages.map(({ MessageId, Body, Attributes }) => ({
        messageId: MessageId,
        body: Body,
        attributes: Attributes,
      }));
      const answer = await invoke(props.FunctionName, { Records }).catch(() => undefined);
      const isHeeded = props.FunctionResponseTypes?.includes('ReportBatchItemFailures');
      const failed = isHeeded ? answer?.batchItemFailures.map((one) => one.itemIdentifier) : [];
      for (const { MessageId, ReceiptHandle } of messages) {
        const message = { QueueUrl: queue.ref, ReceiptHandle };
        if (answer !== undefined && !failed.includes(MessageId)) {
          await this.#sqs.deleteMessage(message);
        } else await this.#sqs.changeMessageVisibility({ ...message, VisibilityTimeout: 0 });
      }
    }
    return count;
  }
}

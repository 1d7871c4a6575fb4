// Runs the built CDK app directly, with cdk-nag watching. A finding fails the synthesis.
import { Validations } from 'aws-cdk-lib';
import { AwsSolutionsChecks } from 'cdk-nag';
import { app } from '../../../dist/cdk-app.js';

const checks = new AwsSolutionsChecks(app, { writeSuppressionsToCloudFormation: true });
Validations.of(app).addPlugins(checks);
app.synth();

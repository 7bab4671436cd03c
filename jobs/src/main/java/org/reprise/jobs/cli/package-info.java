/**
 * The command line. A command declares its options, reads its small inputs, and hands over to a
 * job.
 */
package org.reprise.jobs.cli;

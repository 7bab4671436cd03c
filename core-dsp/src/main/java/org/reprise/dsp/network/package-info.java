/**
 * The sum of several stations' correlation traces, which finds what is too weak for any one of
 * them.
 */
package org.reprise.dsp.network;

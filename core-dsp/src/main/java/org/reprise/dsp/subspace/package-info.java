/**
 * Similar templates as a few basis vectors (Harris, 2006), which say where the templates themselves
 * are worth summing.
 */
package org.reprise.dsp.subspace;

/** The inner loops outside the correlation kernel, on the Vector API with a plain twin. */
package org.reprise.dsp.simd;

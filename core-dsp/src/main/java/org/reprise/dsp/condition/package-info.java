/**
 * From records as an archive holds them to filtered series on the grid: splice, clean, resample,
 * band-pass, and optionally equalise. Templates and data take this one path.
 */
package org.reprise.dsp.condition;

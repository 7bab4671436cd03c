/**
 * The immersion experiment of Gibbons and Ringdal (2006, section 3): how small a copy of a master
 * is still detected in a station's own noise.
 */
package org.reprise.jobs.analysis.sensitivity;

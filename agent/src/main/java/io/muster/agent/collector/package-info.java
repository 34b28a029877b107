/** The PA-TNC posture collectors, for SWIMA and for the operating system. */
@NullMarked
package io.muster.agent.collector;

import org.jspecify.annotations.NullMarked;

/** The event log (RFC 8412 sections 3.6 and 3.7), on disk and in step with the sources. */
@NullMarked
package io.muster.agent.events;

import org.jspecify.annotations.NullMarked;

/** The sources of software inventory evidence (RFC 8412 section 3.1): dpkg, rpm, apk and tag files. */
@NullMarked
package io.muster.agent.source;

import org.jspecify.annotations.NullMarked;

/** Software identification tags: SWID (ISO/IEC 19770-2, 2009 and 2015) and CoSWID (RFC 9393). */
@NullMarked
package io.muster.protocol.tag;

import org.jspecify.annotations.NullMarked;

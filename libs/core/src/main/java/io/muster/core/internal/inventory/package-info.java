/** The software inventory of one endpoint, and how a report changes it. */
@NullMarked
package io.muster.core.internal.inventory;

import org.jspecify.annotations.NullMarked;

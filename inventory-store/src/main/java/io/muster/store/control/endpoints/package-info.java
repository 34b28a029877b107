/** What operators can do to one endpoint. */
@NullMarked
package io.muster.store.control.endpoints;

import org.jspecify.annotations.NullMarked;

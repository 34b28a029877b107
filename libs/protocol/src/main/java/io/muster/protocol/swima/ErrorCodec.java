package io.muster.protocol.swima;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;
import io.muster.protocol.swima.CollectorError.Failed;
import io.muster.protocol.swima.CollectorError.FulfillmentFailed;
import io.muster.protocol.swima.CollectorError.Other;
import io.muster.protocol.swima.CollectorError.ResponseTooLarge;
import io.muster.protocol.swima.CollectorError.SubscriptionDenied;
import io.muster.protocol.swima.CollectorError.SubscriptionIdReuse;

/** The value of a PA-TNC Error attribute (RFC 8412 section 5.15, draft section 4.16). */
final class ErrorCodec {
    // Counted from the dialect's first error code.
    private static final int FAILED = 0;
    private static final int DENIED = 1;
    private static final int TOO_LARGE = 2;
    private static final int FULFILLMENT = 3;
    private static final int ID_REUSE = 4;

    private final long firstCode;

    ErrorCodec(long firstCode) {
        this.firstCode = firstCode;
    }

    CollectorError read(WireReader in) {
        return read(in, false);
    }

    private CollectorError read(WireReader in, boolean subError) {
        in.u8("Reserved");
        int vendor = in.u24("Error Code Vendor ID");
        int codeOffset = in.offset();
        long code = in.u32("Error Code");
        if (vendor != 0 || code < firstCode || code > firstCode + ID_REUSE) {
            return new Other(vendor, code, in.rest());
        }
        int kind = (int) (code - firstCode);
        if (subError && kind == FULFILLMENT) {
            throw new MalformedException(codeOffset, "a fulfillment error has another as its sub-error");
        }
        long id = in.u32("Request ID or Subscription ID");
        return switch (kind) {
            case FAILED -> new Failed(id, in.rest().toUtf8());
            case DENIED -> new SubscriptionDenied(id, in.rest().toUtf8());
            case TOO_LARGE ->
                new ResponseTooLarge(
                        id, in.u32("Maximum Allowed Size"), in.rest().toUtf8());
            case FULFILLMENT -> new FulfillmentFailed(id, read(in, true));
            default -> new SubscriptionIdReuse(id, in.rest().toUtf8());
        };
    }

    void write(WireWriter out, CollectorError error) {
        if (error instanceof Failed failed) {
            start(out, FAILED, failed.requestId()).bytes(Bytes.utf8(failed.description()));
        } else if (error instanceof SubscriptionDenied denied) {
            start(out, DENIED, denied.requestId()).bytes(Bytes.utf8(denied.description()));
        } else if (error instanceof ResponseTooLarge large) {
            start(out, TOO_LARGE, large.requestId()).u32(large.maximumSize()).bytes(Bytes.utf8(large.description()));
        } else if (error instanceof FulfillmentFailed unfulfilled) {
            write(start(out, FULFILLMENT, unfulfilled.subscriptionId()), unfulfilled.cause());
        } else if (error instanceof SubscriptionIdReuse reuse) {
            start(out, ID_REUSE, reuse.requestId()).bytes(Bytes.utf8(reuse.description()));
        } else if (error instanceof Other other) {
            out.u8(0).u24(other.vendor()).u32(other.code()).bytes(other.information());
        }
    }

    private WireWriter start(WireWriter out, int kind, long id) {
        return out.u8(0).u24(0).u32(firstCode + kind).u32(id);
    }
}

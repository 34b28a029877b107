package io.muster.protocol.session;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.muster.protocol.Bytes;
import io.muster.protocol.patnc.AssessmentResult;
import io.muster.protocol.patnc.Attribute;
import io.muster.protocol.patnc.AttributeRequest;
import io.muster.protocol.patnc.AttributeType;
import io.muster.protocol.patnc.DeviceId;
import io.muster.protocol.patnc.InstalledPackages;
import io.muster.protocol.patnc.NextSegment;
import io.muster.protocol.patnc.NumericVersion;
import io.muster.protocol.patnc.OperationalStatus;
import io.muster.protocol.patnc.PaError;
import io.muster.protocol.patnc.PaMessage;
import io.muster.protocol.patnc.ProductInformation;
import io.muster.protocol.patnc.Reassembly;
import io.muster.protocol.patnc.Remediation;
import io.muster.protocol.patnc.SegmentEnvelope;
import io.muster.protocol.patnc.SegmentationContract;
import io.muster.protocol.patnc.StringVersion;
import io.muster.protocol.pbtnc.Batch;
import io.muster.protocol.pbtnc.PbMessage;
import io.muster.protocol.pbtnc.PbPa;
import io.muster.protocol.pttls.Frame;
import io.muster.protocol.pttls.Framer;
import io.muster.protocol.pttls.PtMessage;
import io.muster.protocol.swima.CollectorError;
import io.muster.protocol.swima.Dialect;
import io.muster.protocol.swima.EventsResponse;
import io.muster.protocol.swima.InventoryResponse;
import io.muster.protocol.swima.SoftwareRequest;
import io.muster.protocol.swima.SoftwareResponse;
import io.muster.protocol.swima.SwimaAttribute;
import java.util.ArrayList;
import java.util.List;

/** Describes the messages of one session in the terms of a recording's expected.json. */
final class Transcript {
    private final List<SoftwareResponse> responses = new ArrayList<>();
    private final Reassembly segments = new Reassembly(Framer.MAX_LENGTH);

    List<SoftwareResponse> responses() {
        return responses;
    }

    ObjectNode describe(Frame frame) {
        ObjectNode out = JsonNodeFactory.instance.objectNode();
        out.put("length", frame.bytes().length()).put("pt_tls_id", frame.id()).put("pt_tls_type", frame.type());
        PtMessage message = PtMessage.decode(frame);
        if (message instanceof PtMessage.VersionRequest request) {
            out.put("min", request.min()).put("max", request.max()).put("preferred", request.preferred());
        } else if (message instanceof PtMessage.VersionResponse response) {
            out.put("version", response.version());
        } else if (message instanceof PtMessage.SaslMechanisms mechanisms) {
            mechanisms.names().forEach(out.putArray("mechanisms")::add);
        } else if (message instanceof PtMessage.SaslSelection selection) {
            String[] login = selection.initialResponse().toUtf8().split("\0");
            out.put("mechanism", selection.mechanism());
            out.put("authzid", login[0]).put("user", login[1]).put("password", login[2]);
        } else if (message instanceof PtMessage.SaslResult result) {
            out.put("result_code", result.code());
            out.put("result_code_bytes", frame.value().length() - result.data().length());
        } else if (message instanceof PtMessage.PbTncBatch carried) {
            Batch batch = Batch.decode(carried.batch());
            ArrayNode messages = out.put("batch_type", batch.type().name()).putArray("pb_messages");
            batch.messages().forEach(each -> describe(each, messages.addObject()));
        }
        return out;
    }

    private void describe(PbMessage message, ObjectNode out) {
        // The decoder refuses any other NOSKIP than the one that RFC 5793 gives each type.
        out.put("noskip", message instanceof PbPa || message instanceof PbMessage.Assessment);
        if (message instanceof PbMessage.LanguagePreference preference) {
            out.put("value", preference.header());
        } else if (message instanceof PbMessage.Assessment assessment) {
            out.put("value", assessment.result().code());
        } else if (message instanceof PbMessage.Recommendation recommendation) {
            out.put("value", recommendation.access().code());
        } else if (message instanceof PbMessage.ReasonString reason) {
            out.put("text", reason.text()).put("language", reason.language());
        } else if (message instanceof PbPa pa) {
            PaMessage body = PaMessage.decode(pa.body());
            out.put("pa_vendor", pa.type().vendorId())
                    .put("pa_subtype", pa.type().subtype());
            out.put("collector_id", pa.collectorId()).put("validator_id", pa.validatorId());
            out.put("exclusive", pa.exclusive()).put("pa_message_id", body.id());
            ArrayNode attributes = out.putArray("attributes");
            body.attributes().forEach(each -> describe(each, attributes.addObject()));
        }
    }

    private void describe(Attribute attribute, ObjectNode out) {
        AttributeType type = attribute.type();
        out.put("vendor", type.vendorId()).put("type", type.type());
        out.put("noskip", attribute.noSkip()).put("length", attribute.length());
        if (type.vendorId() == AttributeType.TCG) {
            segmentation(attribute, out);
        } else if (attribute.is(DeviceId.TYPE)) {
            out.put("device_id", DeviceId.decode(attribute.value()).id());
        } else {
            general(attribute, out);
            Dialect.RFC_8412.decode(type.type(), attribute.value()).ifPresent(swima -> swima(swima, out));
        }
    }

    private void segmentation(Attribute attribute, ObjectNode out) {
        if (attribute.is(SegmentEnvelope.TYPE)) {
            SegmentEnvelope envelope = SegmentEnvelope.decode(attribute.value());
            out.put("more", envelope.more()).put("start", envelope.start()).put("base_id", envelope.baseId());
            out.put("segment_bytes", envelope.data().length());
            segments.add(envelope).ifPresent(whole -> describe(whole, out.putObject("reassembled")));
        } else if (attribute.is(NextSegment.TYPE)) {
            NextSegment next = NextSegment.decode(attribute.value());
            out.put("cancel", next.cancel()).put("base_id", next.baseId());
        } else {
            SegmentationContract contract = SegmentationContract.decode(attribute.value());
            out.put("max_message_size", contract.maxAttributeSize()).put("max_segment_size", contract.maxSegmentSize());
        }
    }

    private static void general(Attribute attribute, ObjectNode out) {
        Bytes value = attribute.value();
        if (attribute.is(ProductInformation.TYPE)) {
            ProductInformation product = ProductInformation.decode(value);
            out.put("product_vendor", product.vendorId()).put("product_id", product.productId());
            out.put("product_name", product.name());
        } else if (attribute.is(StringVersion.TYPE)) {
            out.put("version", StringVersion.decode(value).version());
        } else if (attribute.is(NumericVersion.TYPE)) {
            NumericVersion version = NumericVersion.decode(value);
            out.put("major", version.major()).put("minor", version.minor()).put("build", version.build());
        } else if (attribute.is(OperationalStatus.TYPE)) {
            OperationalStatus status = OperationalStatus.decode(value);
            out.put("status", status.status()).put("result", status.result()).put("last_use", status.lastUse());
        } else if (attribute.is(AssessmentResult.TYPE)) {
            out.put("value", AssessmentResult.decode(value).code());
        } else if (attribute.is(AttributeType.FORWARDING_ENABLED)
                || attribute.is(AttributeType.FACTORY_DEFAULT_PASSWORD_ENABLED)) {
            out.put("value", value.asBuffer().getInt());
        } else if (attribute.is(PaError.TYPE)) {
            PaError error = PaError.decode(value);
            out.put("error_vendor", error.vendorId()).put("error_code", error.code());
            out.put("error_information_hex", error.information().toHex());
        } else if (attribute.is(AttributeRequest.TYPE)) {
            ArrayNode requested = out.putArray("requested");
            AttributeRequest.decode(value)
                    .types()
                    .forEach(type -> requested.addArray().add(type.vendorId()).add(type.type()));
        } else if (attribute.is(InstalledPackages.TYPE)) {
            List<InstalledPackages.Item> items = InstalledPackages.decode(value).packages();
            out.put("count", items.size());
            packages(items.subList(0, 3), out.putArray("first3"));
            packages(items.subList(items.size() - 3, items.size()), out.putArray("last3"));
        } else if (attribute.is(Remediation.TYPE) && Remediation.decode(value) instanceof Remediation.Text words) {
            out.put("parameters_type", 2).put("text", words.text()).put("language", words.language());
        }
    }

    private static void packages(List<InstalledPackages.Item> items, ArrayNode out) {
        items.forEach(item -> out.addArray().add(item.name()).add(item.version()));
    }

    private void swima(SwimaAttribute attribute, ObjectNode out) {
        if (attribute instanceof SoftwareRequest request) {
            out.put("clear_subscriptions", request.clearSubscriptions()).put("subscribe", request.subscribe());
            out.put("identifiers_only", request.identifiersOnly()).put("request_id", request.requestId());
            request.targets()
                    .forEach(out.put("earliest_eid", request.earliestEid()).putArray("targets")::add);
        } else if (attribute instanceof CollectorError.Failed error) {
            out.put("request_id", error.requestId()).put("description", error.description());
        } else if (attribute instanceof CollectorError.SubscriptionDenied error) {
            out.put("request_id", error.requestId()).put("description", error.description());
        } else if (attribute instanceof SoftwareResponse response) {
            responses.add(response);
            out.put("subscription_fulfillment", response.fulfillment()).put("request_id", response.requestId());
            out.put("eid_epoch", response.epoch()).put("last_eid", response.lastEid());
            if (response instanceof EventsResponse events) {
                out.put("count", events.events().size()).put("last_consulted_eid", events.lastConsultedEid());
            } else {
                out.put("count", ((InventoryResponse) response).entries().size());
            }
        }
    }
}

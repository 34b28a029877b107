package io.muster.cli.decode;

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
import io.muster.protocol.patnc.Settings;
import io.muster.protocol.patnc.StringVersion;
import io.muster.protocol.pbtnc.PaType;
import io.muster.protocol.pbtnc.PbPa;
import io.muster.protocol.pbtnc.Role;
import io.muster.protocol.pttls.Framer;
import io.muster.protocol.swima.Dialect;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Explains the PA-TNC messages of one stream, and each segmented attribute where its last segment comes. */
final class PaTncFields {
    private static final Map<AttributeType, Function<Bytes, Object>> DECODERS = Map.ofEntries(
            Map.entry(AttributeRequest.TYPE, AttributeRequest::decode),
            Map.entry(ProductInformation.TYPE, ProductInformation::decode),
            Map.entry(NumericVersion.TYPE, NumericVersion::decode),
            Map.entry(StringVersion.TYPE, StringVersion::decode),
            Map.entry(OperationalStatus.TYPE, OperationalStatus::decode),
            Map.entry(InstalledPackages.TYPE, InstalledPackages::decode),
            Map.entry(PaError.TYPE, PaError::decode),
            Map.entry(AssessmentResult.TYPE, AssessmentResult::decode),
            Map.entry(Remediation.TYPE, Remediation::decode),
            Map.entry(DeviceId.TYPE, DeviceId::decode),
            Map.entry(Settings.TYPE, Settings::decode),
            Map.entry(SegmentationContract.REQUEST, SegmentationContract::decode),
            Map.entry(SegmentationContract.RESPONSE, SegmentationContract::decode),
            Map.entry(NextSegment.TYPE, NextSegment::decode));

    private record Segmented(Role sender, PaType type, int baseId) {}

    private final Dialect dialect;
    private final Map<Segmented, Reassembly> segments = new HashMap<>();

    PaTncFields(Dialect dialect) {
        this.dialect = dialect;
    }

    void message(Field parent, PbPa carrier, Role sender) {
        PaMessage message = PaMessage.decode(carrier.body());
        parent.add("PA-TNC message identifier", message.id());
        for (Attribute attribute : message.attributes()) {
            Field field = open(parent, "attribute", attribute);
            field.attempt(() -> {
                if (attribute.is(SegmentEnvelope.TYPE)) {
                    segment(field, SegmentEnvelope.decode(attribute.value()), sender, carrier.type());
                } else {
                    value(field, attribute, carrier.type());
                }
            });
        }
    }

    private void segment(Field parent, SegmentEnvelope envelope, Role sender, PaType type) {
        Values.add(parent, envelope);
        Segmented key = new Segmented(sender, type, envelope.baseId());
        if (envelope.start()) {
            segments.put(key, new Reassembly(Framer.MAX_LENGTH));
        }
        // A capture may begin in the middle of an attribute.
        Reassembly reassembly = envelope.more() ? segments.get(key) : segments.remove(key);
        if (reassembly != null) {
            reassembly
                    .add(envelope)
                    .ifPresent(whole -> value(open(parent, "reassembled attribute", whole), whole, type));
        }
    }

    private void value(Field parent, Attribute attribute, PaType type) {
        boolean swima = type.equals(PaType.SWIMA) && attribute.type().vendorId() == AttributeType.IETF;
        Optional<Object> value = swima
                ? dialect.decode(attribute.type().type(), attribute.value()).map(Object.class::cast)
                : Optional.empty();
        value.or(() -> Optional.ofNullable(DECODERS.get(attribute.type()))
                        .map(decoder -> decoder.apply(attribute.value())))
                .ifPresentOrElse(
                        known -> Values.add(parent, known), () -> Values.add(parent, "value", attribute.value()));
    }

    private static Field open(Field parent, String name, Attribute attribute) {
        AttributeType type = attribute.type();
        return parent.add(
                name,
                "vendor 0x%06X, type %s, %s bytes%s"
                        .formatted(
                                type.vendorId(),
                                type.type(),
                                attribute.length(),
                                attribute.noSkip() ? ", NOSKIP" : ""));
    }
}

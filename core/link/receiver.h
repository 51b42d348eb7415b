#pragma once

#include "core/link/connection.h"
#include "core/protocol/channel_set.h"
#include "core/protocol/foreign_protocol_detector.h"
#include "core/protocol/framer.h"

namespace rackpanel {

/// The listening side of a Line. It cuts what arrives into frames, skips noise, notices a device
/// of another protocol, and knows which machines have been heard.
class Receiver : public QObject
{
    Q_OBJECT

public:
    Receiver(const Connection &connection, const Codec &codec, const Clock &clock);

    /// Unfinished text that is older than `timeout` is discarded first.
    void feed(const QByteArray &bytes, Duration timeout);
    /// Whatever came next would complete it, and "AV 3>1" may be the start of "AV 3>1 ERR 002".
    void discardUnfinishedText();
    qsizetype unfinishedSize() const { return m_framer.unfinishedSize(); }

    /// Call it for a frame that came from a device, and was not an echo of our own.
    void noteHeard(int machine);
    /// The machine has timed out, or has been removed.
    void noteSilent(int machine) { m_answering.remove(machine); }
    /// Whether no machine counts as answering, and none has been heard for that long.
    bool isSilentFor(Duration span) const;
    bool hasHeardOtherThan(int machine, Duration within) const;

    /// Call it when a new connection replaces the last, without the line going down.
    void startAfresh();
    /// Call it when the line opens or goes down.
    void reset();

signals:
    void frameReceived(const QByteArray &frame, const rackpanel::Envelope &envelope);
    /// The bytes are part of no frame.
    void discarded(const QByteArray &bytes);
    /// The last frame may have been only the start of another protocol's.
    void frameDoubted();
    /// `device` describes what seems to be there.
    void foreignDeviceHeard(const QString &device);

private:
    void discard(const QByteArray &bytes);
    Duration sinceHeard() const { return m_clock.now() - m_lastHeard; }

    const Connection &m_connection;
    const Clock &m_clock;
    bool m_isText;
    Framer m_framer;
    ForeignProtocolDetector m_foreign;
    Duration m_lastByte{};
    Duration m_lastHeard{};
    int m_lastMachine = 0;
    ChannelSet m_answering;
};

} // namespace rackpanel

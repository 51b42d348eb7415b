#pragma once

#include <QByteArray>
#include <QList>
#include <QString>

#include <chrono>
#include <optional>

namespace rackpanel {

enum class Protocol { Vs808, Vs1202, Bc2081, K8090, Kramer2000, Kramer3000 };

enum class Sender {
    Host,
    Device,
    Either, ///< a query and its answer have the same form
};

/// What a line needs to know about a frame without understanding it.
struct Envelope
{
    int machine = 1;
    Sender sender = Sender::Device;
    /// It reports a state without saying of what, so a late one would be misunderstood.
    bool isAnonymous = false;
};

/// Every line is 8N1 without flow control.
struct LineFormat
{
    Protocol protocol;
    int baud;
    /// The size of every frame or, where frames are text, of a usual one.
    int frameSize;
    int machines;
    bool isText = false;

    constexpr std::chrono::microseconds wireTime(qsizetype bytes) const
    {
        return std::chrono::microseconds(bytes * 10 * 1'000'000 / baud);
    }
};

/// What a stream of bytes starts with.
struct Cut
{
    /// Zero if more bytes are needed to tell.
    qsizetype size = 0;
    /// Empty for bytes that belong to no frame.
    std::optional<Envelope> envelope;
    /// Such bytes are expected between frames.
    bool isFiller = false;
};

/// One protocol's translation between values and bytes. Codecs hold no state.
class Codec
{
public:
    explicit Codec(LineFormat format) : m_format(format) {}
    virtual ~Codec() = default;
    Q_DISABLE_COPY_MOVE(Codec)

    /// With the protocol's usual speed.
    const LineFormat &format() const { return m_format; }
    /// Says where the first frame ends. By default, frames have one size.
    virtual Cut cut(QByteArrayView bytes) const
    {
        if (bytes.size() < m_format.frameSize)
            return {};
        const std::optional<Envelope> envelope = inspect(bytes.first(m_format.frameSize));
        // Skip one byte only: the next frame may start inside the window that failed.
        return {envelope ? m_format.frameSize : 1, envelope};
    }
    /// Empty if the bytes are not a frame of this protocol.
    virtual std::optional<Envelope> inspect(QByteArrayView frame) const = 0;
    /// The frame in words, for the traffic monitor.
    virtual QString describe(QByteArrayView frame, Sender sender) const = 0;
    /// A query that changes nothing and that every working unit answers.
    virtual QByteArray heartbeat(int machine) const = 0;
    /// Protocols whose devices could take this one's frames for commands, and that give themselves
    /// away by answering a harmless heartbeat. Each is listened for before a silent link is used.
    virtual QList<const Codec *> lookalikes(bool /*isNetwork*/) const { return {}; }
    /// A query that is harmless to every other protocol's devices too. If the protocol has one, it
    /// opens every new or silent link, and takes turns with the heartbeat until one is answered.
    virtual QByteArray handshake(int /*machine*/) const { return {}; }

private:
    LineFormat m_format;
};

inline QByteArray bytesOf(std::initializer_list<int> values)
{
    QByteArray bytes;
    for (const int value : values)
        bytes.append(static_cast<char>(value));
    return bytes;
}

inline int byteAt(QByteArrayView bytes, qsizetype index)
{
    return static_cast<quint8>(bytes[index]);
}

} // namespace rackpanel

#pragma once

#include <QByteArray>
#include <QString>

#include <chrono>
#include <optional>

namespace rackpanel {

enum class Protocol { Vs808, Vs1202, Bc2081, K8090 };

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
};

/// Every line is 8N1 without flow control, and every frame of a protocol has one size.
struct LineFormat
{
    Protocol protocol;
    int baud;
    int frameSize;
    int machines;

    constexpr std::chrono::microseconds wireTime(qsizetype bytes) const
    {
        return std::chrono::microseconds(bytes * 10 * 1'000'000 / baud);
    }
};

/// One protocol's translation between values and bytes. Codecs hold no state.
class Codec
{
public:
    explicit Codec(LineFormat format) : m_format(format) {}
    virtual ~Codec() = default;
    Q_DISABLE_COPY_MOVE(Codec)

    const LineFormat &format() const { return m_format; }
    /// Empty if the bytes are not a frame of this protocol.
    virtual std::optional<Envelope> inspect(QByteArrayView frame) const = 0;
    /// The frame in words, for the traffic monitor.
    virtual QString describe(QByteArrayView frame, Sender sender) const = 0;
    /// A query that changes nothing and that every working unit answers.
    virtual QByteArray heartbeat(int machine) const = 0;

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

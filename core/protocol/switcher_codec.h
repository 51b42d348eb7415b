#pragma once

#include "core/protocol/codec.h"

namespace rackpanel {

/// The input number that stands for "disconnected".
inline constexpr int offInput = 0;

/// Anything that a host and a video switcher say to each other. Numbers count from 1.
struct SwitcherMessage
{
    enum class Kind {
        Route, ///< a command from the host, a statement from the device
        RouteAll,
        QueryRoute,
        QueryType,
        Type,
        Done,
        Refused,
    };

    Kind kind = Kind::Route;
    Sender sender = Sender::Host;
    int machine = 1;
    int output = 0; ///< 0 in a query for every output
    int input = offInput;
    int type = 0;

    bool operator==(const SwitcherMessage &) const = default;
};

class SwitcherCodec : public Codec
{
public:
    struct Traits
    {
        bool routesAll = false;
        bool reportsType = false;
        /// One query is answered with a frame for each output.
        bool queriesAllOutputs = false;
        /// A switch is answered by "done" or "refused", which do not say what they answer.
        bool anonymousReplies = false;
    };

    SwitcherCodec(LineFormat format, Traits traits) : Codec(format), m_traits(traits) {}

    const Traits &traits() const { return m_traits; }
    /// Empty when the protocol has no such message.
    virtual QByteArray encode(const SwitcherMessage &message) const = 0;
    std::optional<SwitcherMessage> decode(QByteArrayView frame) const;

    std::optional<Envelope> inspect(QByteArrayView frame) const final;
    QString describe(QByteArrayView frame, Sender sender) const final;
    QByteArray heartbeat(int machine) const final;

protected:
    /// Gets a frame of the right size, in which only the first byte has bit 7 clear.
    virtual std::optional<SwitcherMessage> decodeFields(QByteArrayView frame) const = 0;

private:
    Traits m_traits;
};

const SwitcherCodec &vs808Codec();
const SwitcherCodec &vs1202Codec();
const SwitcherCodec &bc2081Codec();

} // namespace rackpanel

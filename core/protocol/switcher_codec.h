#pragma once

#include "core/protocol/switcher_message.h"

#include <QList>

namespace rackpanel {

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
        /// A query is answered by SwitcherMessage::Kind::Status.
        bool anonymousStatus = false;
        /// Units differ in size, speed and levels, and in how they answer.
        bool is2000Or3000 = false;
        bool hasOff = true;
        /// A query for output 0 may be answered for all, with each output named.
        bool mayListOutputs = false;
        int routesPerFrame = 1;
        /// How much longer than the link's time-out a unit may take to answer.
        std::chrono::milliseconds thinkTime{};
        /// As the rack file has it; empty where the protocol has no dialects.
        QString dialect;
    };

    SwitcherCodec(LineFormat format, Traits traits) : Codec(format), m_traits(std::move(traits)) {}

    const Traits &traits() const { return m_traits; }
    /// For the host's messages. Empty when the protocol has no such message.
    virtual QByteArray encode(const SwitcherMessage &message) const = 0;
    /// One frame for up to Traits::routesPerFrame routes of one level.
    virtual QByteArray encodeRoutes(const QList<SwitcherMessage> &routes) const
    {
        return encode(routes.first());
    }
    /// Empty if the bytes are not a frame. Only routes come several to a frame.
    virtual QList<SwitcherMessage> decodeAll(QByteArrayView frame) const = 0;
    /// The first message of the frame.
    std::optional<SwitcherMessage> decode(QByteArrayView frame) const;
    /// The message in `frame` that can be the answer to `query`. A refusal always can.
    std::optional<SwitcherMessage> answerIn(QByteArrayView frame,
                                            const SwitcherMessage &query) const;

    std::optional<Envelope> inspect(QByteArrayView frame) const final;
    QString describe(QByteArrayView frame, Sender sender) const override;
    QByteArray heartbeat(int machine) const override;

private:
    Traits m_traits;
};

/// For frames of one size, in which only the first byte has bit 7 clear.
class BinarySwitcherCodec : public SwitcherCodec
{
public:
    using SwitcherCodec::SwitcherCodec;

    QList<SwitcherMessage> decodeAll(QByteArrayView frame) const final;

protected:
    using Kind = SwitcherMessage::Kind;

    /// Gets a frame of that form.
    virtual std::optional<SwitcherMessage> decodeFields(QByteArrayView frame) const = 0;
};

const SwitcherCodec &vs808Codec();
const SwitcherCodec &vs1202Codec();
const SwitcherCodec &bc2081Codec();
const SwitcherCodec &protocol2000Codec();

} // namespace rackpanel

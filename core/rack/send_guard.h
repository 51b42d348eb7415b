#pragma once

#include "core/rack/operation.h"

namespace rackpanel {

class Device;
class Rack;

/// The last look: whether a change is still wanted, still allowed and still in time. It is asked
/// when a request arrives, while the change waits, and right before each frame that would make it.
class SendGuard
{
public:
    explicit SendGuard(Rack &rack) : m_rack(rack) {}

    /// Why the item must not be carried out, if there is a reason. `unit` is the device that was
    /// meant. Some things are known only `atWire`, once the device has been asked.
    std::optional<Outcome> refusal(const Operation &operation, qsizetype item, const Device *unit,
                                   bool atWire) const;
    /// Nothing goes on, on any card, until every card has answered for what goes off. A member of
    /// an interlock also waits out its pause.
    Duration notBefore(const Operation &operation, const Change &change) const;

    /// From now on, the operation's open changes overtake what earlier ones still want of those
    /// outputs and relays.
    void admit(const Operation &operation);
    /// A frame that switches this relay on is being written. An off that was asked for earlier,
    /// and has waited elsewhere, must not follow it.
    void noteOn(const Operation &operation, const Change &change);
    void expect(quint64 operation) { m_wanted[operation] = true; }
    void withdraw(quint64 operation);
    void forget(quint64 operation) { m_wanted.remove(operation); }
    /// Nobody will see what happens next, so an off that fails on any card holds back every on.
    void setClosing(bool closing) { m_closing = closing; }

private:
    std::optional<Outcome> supersession(const Operation &operation, const Change &change) const;
    std::optional<Outcome> isLocked(const Operation &operation, const Change &change) const;
    /// The limits and interlocks, as they are now.
    std::optional<Outcome> breaksRule(const Change &change, const Device &unit, bool atWire) const;
    /// What the same request had to get done first.
    std::optional<Outcome> unmetPrerequisite(const Operation &operation, const Change &change,
                                             const Device &card, bool atWire) const;

    Rack &m_rack;
    /// For each output, the newest request that routes it; for each relay, that switches it off.
    QHash<ChannelId, Precedence> m_newest;
    QHash<ChannelId, Precedence> m_newestOn;
    /// The operations under way, and whether whoever asked is still there.
    QHash<quint64, bool> m_wanted;
    bool m_closing = false;
};

} // namespace rackpanel

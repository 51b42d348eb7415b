#pragma once

#include "core/rack/operations/operation.h"

namespace rackpanel {

class Device;
class Rack;

/// Decides whether a change is still wanted, allowed and in time. It is consulted when a request
/// arrives, while the change waits, and right before each frame that would make the change.
class SendGuard
{
public:
    explicit SendGuard(Rack &rack) : m_rack(rack) {}

    /// Why the item must not be carried out, if there is a reason. `unit` is the device that was
    /// meant. Some things are known only `atWire`, once the device has been asked.
    std::optional<Outcome> refusal(const Operation &operation, qsizetype item, const Device *unit,
                                   bool atWire) const;
    /// A relay goes on only after every card has answered the operation's switch-off commands. An
    /// interlocked relay also waits for the group's pause.
    Duration notBefore(const Operation &operation, const Change &change) const;

    /// From now on, the operation's routes and switch-offs supersede earlier requests for the same
    /// outputs and relays.
    void supersedeEarlier(const Operation &operation);
    /// Call when a frame that switches this relay on is written. An older request to switch it off,
    /// which was delayed elsewhere, is then dropped.
    void noteOn(const Operation &operation, const Change &change);
    /// The numbers of these devices mean something else now than to that operation and all before.
    void distrustNumbers(const QStringList &devices, quint64 lastOperation);
    void expect(quint64 operation) { m_wanted[operation] = true; }
    void withdraw(quint64 operation);
    void forget(quint64 operation) { m_wanted.remove(operation); }
    /// While closing, a relay that fails to go off stops its request switching on at any card.
    void setClosing(bool closing) { m_closing = closing; }

private:
    std::optional<Outcome> supersession(const Operation &operation, const Change &change) const;
    std::optional<Outcome> lockRefusal(const Operation &operation, const Change &change) const;
    /// Checks the current limits and interlocks.
    std::optional<Outcome> breaksRule(const Change &change, const Device &unit, bool atWire) const;
    /// Fails if the same request first had to switch a relay off or store a delay, and has not.
    std::optional<Outcome> unmetPrerequisite(const Operation &operation, const Change &change,
                                             const Device &card, bool atWire) const;

    Rack &m_rack;
    /// The newest request that routes each output or switches each relay off.
    QHash<ChannelId, Precedence> m_newest;
    QHash<ChannelId, Precedence> m_newestOn;
    QHash<QString, quint64> m_renumberedAfter;
    /// The operations under way, and whether whoever asked is still there.
    QHash<quint64, bool> m_wanted;
    bool m_closing = false;
};

} // namespace rackpanel

#pragma once

#include "core/base/clock.h"
#include "core/device/requester.h"
#include "core/link/outcome.h"
#include "core/protocol/channel_set.h"

#include <QMap>

#include <optional>

namespace rackpanel {

/// What a command is about to do. Passed to CommandOptions::check.
struct SendCheck
{
    /// The outputs or relays that it would set. Empty for a card's settings.
    ChannelSet channels;
    /// The frame is about to be written. If false, the command will be checked again later.
    bool atWire = false;
    /// A frame for the same thing has gone out already, and may have acted.
    bool isRepeat = false;
};

struct SendDecision
{
    /// The command continues without these channels.
    ChannelSet withheld;
    /// If set, the whole command ends with this outcome.
    std::optional<Outcome> end;
};

struct CommandOptions
{
    Done done;
    /// The requester and the operation. Both are copied to the Movements that the command causes.
    Requester by;
    quint64 operation = 0;
    /// Goes ahead of the other commands, whose `check` must allow for that.
    bool overtakes = false;
    /// Reads a card's state right before the command, even if it is known.
    bool readsFirst = false;
    /// If the device is offline, sends one heartbeat instead of refusing the command at once.
    bool asksIfOffline = false;
    /// The longest that each relay may be on, counted from when it went on. Timers keep to it.
    QMap<int, std::chrono::milliseconds> limits;
    /// Called once a pulse's relays are on, and only switching them off remains.
    std::function<void()> pulseBegan;
    /// Called for channels that are confirmed while the command goes on with others.
    std::function<void(ChannelSet)> partConfirmed;
    /// The earliest start. Evaluated again on Device::reconsider().
    std::function<Duration()> notBefore;
    /// Decides, for every frame that can act, whether it may still be written.
    std::function<SendDecision(const SendCheck &)> check;
};

} // namespace rackpanel

#pragma once

#include "core/config/rack_config.h"
#include "core/model/change.h"
#include "core/protocol/switcher_codec.h"

namespace rackpanel {

/// Turns commands as people and scripts word them into requests: by number or label, with "all" and
/// "off", and with or without a device.
class CommandParser
{
public:
    enum class Wanted { Switcher, Card, Any };

    struct Target
    {
        const DeviceConfig *device = nullptr;
        ChannelSet channels;
        bool all = false;
        int input = offInput;
    };

    /// `device` is an id, or empty. `option` is how the user names a device, for use in errors.
    CommandParser(const RackConfig &rack, QString device, QString option = {});

    /// Finds the one device that the words fit, and what they mean on it.
    Result<Target> target(Wanted wanted, const QStringList &channels,
                          const std::optional<QString> &input = {}) const;

    Result<Request> route(const QString &input, const QStringList &outputs) const;
    /// `to` is on, off or toggle.
    Result<Request> relay(const QString &to, const QStringList &relays) const;
    /// Without a time, for the stored delay.
    Result<Request> timer(const std::optional<QString> &time, const QStringList &relays) const;
    /// `setting` is a timer as a preset file writes it: {"timer": 30}.
    Result<Request> timerObject(const Json &setting, const QStringList &relays) const;
    Result<Request> onCard(const Action &action, const QStringList &relays) const;

private:
    Result<Request> request(const Result<Target> &target, const Action &action) const;

    const RackConfig &m_rack;
    QString m_device;
    QString m_option;
};

} // namespace rackpanel

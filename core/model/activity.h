#pragma once

#include "core/base/text.h"
#include "core/device/requester.h"

#include <QDateTime>

namespace rackpanel {

/// One thing that happened in the rack.
struct Activity
{
    enum class Kind {
        Route,
        Relay,
        Button,
        Setting,
        Online,
        Offline,
        Failure,
        Note,
        Alarm,
        PowerCut
    };

    /// How many entries are kept in memory.
    static constexpr int kept = 2000;

    Kind kind = Kind::Note;
    QString text;
    /// Who or what caused it, where that is known.
    Requester by;
    QString device;
    int number = 0;
    /// A route's input; 1 for a relay that is on or a button that is down.
    int value = 0;
    QDateTime time = QDateTime::currentDateTime();

    bool isTrouble() const
    {
        return kind == Kind::Offline || kind == Kind::Failure || kind == Kind::Alarm
               || kind == Kind::PowerCut;
    }
    /// One printable line, with date and time.
    QString toText() const
    {
        return printable(time.toString("yyyy-MM-dd HH:mm:ss.zzz") + "  " + text
                         + (by.isEmpty() ? QString() : "  [" + by.toText() + ']'));
    }
};

} // namespace rackpanel

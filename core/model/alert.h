#pragma once

#include "core/base/text.h"

#include <QDateTime>

namespace rackpanel {

/// Something that went wrong with nobody to hear of it. It stays until someone clears it.
struct Alert
{
    int id = 0;
    /// When it last happened.
    QDateTime time;
    QString text;
    /// How often it has happened.
    int count = 1;

    /// The text, and the count if it has happened more than once.
    QString toText() const
    {
        return count > 1 ? Text::tr("%1 (%2 times)").arg(text, num(count)) : text;
    }
    bool operator==(const Alert &) const = default;
};

} // namespace rackpanel

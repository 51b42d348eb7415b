#pragma once

#include "core/base/text.h"

#include <QDateTime>

namespace rackpanel {

/// A failure that nobody was waiting to hear of. It stays until someone clears it.
struct Alert
{
    int id = 0;
    /// When it last happened.
    QDateTime time;
    QString text;
    int count = 1;
    /// One alert stands for all failures of a kind.
    QString kind;

    QString toText() const
    {
        return count > 1 ? Text::tr("%1 (%2 times)").arg(text, num(count)) : text;
    }
    bool operator==(const Alert &) const = default;
};

} // namespace rackpanel

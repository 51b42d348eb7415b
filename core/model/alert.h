#pragma once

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
    QString toText() const;
    bool operator==(const Alert &) const = default;
};

} // namespace rackpanel

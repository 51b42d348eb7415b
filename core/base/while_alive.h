#pragma once

#include <QPointer>

namespace rackpanel {

/// Wraps a callback so that it does nothing once `context` is gone.
template <typename Callback>
auto whileAlive(const QObject *context, Callback callback)
{
    return [context = QPointer(context), callback](const auto &...arguments) {
        if (context)
            callback(arguments...);
    };
}

} // namespace rackpanel

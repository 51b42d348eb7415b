#pragma once

#include <QString>

#include <functional>

class QWidget;

namespace rackpanel {
class Seat;
}

namespace rackpanel::ui {

/// Asks before something that ends the running sequences. Their names replace %1 in `question`.
void confirmEndingSequences(QWidget *parent, const Seat &seat, const QString &question,
                            const QString &verb, const std::function<void()> &then);

} // namespace rackpanel::ui

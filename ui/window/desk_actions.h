#pragma once

#include "ui/desk/desk.h"

#include <QPointer>

class QAction;

namespace rackpanel::ui {

/// Undo, redo, take mode, Take and Cancel, for whichever rack is open.
class DeskActions : public QObject
{
    Q_OBJECT

public:
    explicit DeskActions(QWidget *window);

    /// Null while no rack is open.
    void setDesk(Desk *desk);

    QAction *const undo;
    QAction *const redo;
    QAction *const takeMode;
    QAction *const take;
    QAction *const cancel;

private:
    QAction *create(const QString &iconName, const QString &text, const QList<QKeySequence> &keys);
    void refresh();
    void travel(Trip trip);
    void askAboutRelays(Trip trip, const TripResult &question);

    QPointer<Desk> m_desk;
};

} // namespace rackpanel::ui

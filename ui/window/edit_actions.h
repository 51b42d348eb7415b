#pragma once

#include "ui/controller/window_controller.h"

#include <QPointer>

class QAction;

namespace rackpanel::ui {

/// Undo, redo, take mode, Take and Cancel, for whichever rack is open.
class EditActions : public QObject
{
    Q_OBJECT

public:
    explicit EditActions(QWidget *window);

    /// Null while no rack is open.
    void setController(WindowController *controller);

    QAction *const undo;
    QAction *const redo;
    QAction *const takeMode;
    QAction *const take;
    QAction *const cancel;

private:
    QAction *create(const QString &iconName, const QString &text, const QList<QKeySequence> &keys);
    void refresh();
    void describe(QAction *action, UndoRequest::Direction direction);
    void undoOrRedo(UndoRequest::Direction direction);
    void askHolder(const UndoRequest &undo);
    void askAboutRelays(UndoRequest undo, const UndoResult &question);

    QPointer<WindowController> m_controller;
};

} // namespace rackpanel::ui

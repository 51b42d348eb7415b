#pragma once

#include "ui/widgets/plain_text.h"

#include <QTimer>
#include <QWidget>

class QAbstractButton;

namespace rackpanel::ui {

/// One part of the status bar. It keeps its place, and is drawn only while it has something to say.
class StatusCell : public QWidget
{
    Q_OBJECT

protected:
    /// `name` is the object name of the text. `iconName` may be empty.
    StatusCell(const QString &name, QString iconName);

    virtual void refresh() = 0;
    /// Replaces any earlier such call.
    void refreshIn(std::chrono::milliseconds time) { m_tick.start(time); }
    /// An empty text leaves the cell blank.
    void setText(const QString &text, QColor Theme::*tint);
    /// Adds a button that keeps its place while it is hidden.
    void addButton(QAbstractButton *button, const QString &name, int width);
    void paintEvent(QPaintEvent *event) override;

private:
    QString m_iconName;
    PlainLabel *m_text;
    QColor Theme::*m_tint = nullptr;
    QTimer m_tick;
};

} // namespace rackpanel::ui

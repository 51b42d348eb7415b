#pragma once

#include "ui/style/theme.h"

#include <QHBoxLayout>
#include <QWidget>

class QAbstractButton;

namespace rackpanel::ui {

/// One part of the status bar. It keeps its place, and is drawn only while it has something to say.
class StatusCell : public QWidget
{
    Q_OBJECT

public:
    /// `iconName` may be empty.
    explicit StatusCell(QString iconName);

    QHBoxLayout &row() const { return *m_row; }
    /// Null for a cell that is blank.
    void setTint(QColor Theme::*tint);
    /// Adds a button that keeps its place while it is hidden.
    void addButton(QAbstractButton *button, const QString &name, int width);

protected:
    void paintEvent(QPaintEvent *event) override;

private:
    QString m_iconName;
    QHBoxLayout *m_row;
    QColor Theme::*m_tint = nullptr;
};

/// Shows or hides a button without passing its focus on, perhaps to something that switches.
void showButton(QWidget *button, bool shown);

} // namespace rackpanel::ui

"""C programs on the virtual clock."""

import subprocess

import pytest

SOURCE = r"""
#include <GL/glut.h>
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/select.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

static long now(void) {
    struct timespec moment;
    clock_gettime(CLOCK_MONOTONIC, &moment);
    return moment.tv_sec * 1000 + moment.tv_nsec / 1000000;
}

static struct timespec in(clockid_t clock, long milliseconds) {
    struct timespec moment;
    clock_gettime(clock, &moment);
    long nanoseconds = moment.tv_nsec + milliseconds * 1000000;
    return (struct timespec){moment.tv_sec + nanoseconds / 1000000000, nanoseconds % 1000000000};
}

static void *wait_for_the_clock(void *unused) {
    for (long end = now() + 30; now() < end;) usleep(1000);
    return NULL;
}

static void *answer_late(void *pipe_end) {
    usleep(100000);
    write(*(int *)pipe_end, "", 1);
    return NULL;
}

#define TIMED(name, ...) { long start = now(); __VA_ARGS__; printf("%s %ld\n", name, now() - start); }

static void waits(void) {
    pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
    pthread_t thread;
    sem_t semaphore;
    struct timespec end;
    int ends[2];
    sem_init(&semaphore, 0, 0);
    pipe(ends);
    pthread_mutex_lock(&mutex);
    TIMED("sleep", sleep(1000))
    TIMED("usleep", usleep(2500000))
    TIMED("nanosleep", nanosleep(&(struct timespec){200, 0}, NULL))
    TIMED("until", end = in(CLOCK_MONOTONIC, 300000); clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &end, NULL))
    TIMED("select", select(0, NULL, NULL, NULL, &(struct timeval){400, 0}))
    TIMED("poll", poll(NULL, 0, 500000))
    TIMED("condition", end = in(CLOCK_REALTIME, 20); pthread_cond_timedwait(&condition, &mutex, &end))
    TIMED("semaphore", end = in(CLOCK_REALTIME, 30); sem_timedwait(&semaphore, &end))
    TIMED("thread", pthread_create(&thread, NULL, wait_for_the_clock, NULL); pthread_join(thread, NULL))
    pthread_create(&thread, NULL, answer_late, ends + 1);
    TIMED("answer", printf("%d ", poll(&(struct pollfd){ends[0], POLLIN}, 1, 60000)))
    TIMED("spin", for (long until = now() + 50; now() < until;) continue)
}

static void display(void) {
    static int frame;
    struct timeval date;
    gettimeofday(&date, NULL);
    if (frame < 2) printf("%ld.%06ld %d %ld\n", date.tv_sec, date.tv_usec, glutGet(GLUT_ELAPSED_TIME), clock());
    if (++frame == 2) waits();
    glutSwapBuffers();
    glutPostRedisplay();
}

int main(int count, char **words) {
    printf("%ld\n", time(NULL));
    if (count > 1) return 0;
    glutInit(&count, words);
    glutInitDisplayMode(GLUT_DOUBLE);
    glutCreateWindow("");
    glutDisplayFunc(display);
    glutMainLoop();
}
"""
EXPECTED = """\
836222400
836222400.000000 0 1000000
836222400.016666 16 1016666
sleep 1000000
usleep 2500
nanosleep 200000
until 300000
select 400000
poll 500000
condition 20
semaphore 30
thread 0
1 answer 0
spin 50
"""


@pytest.fixture
def program(shell):
    shell.write(SOURCE, "program.c")
    subprocess.run(["cc", "-w", "program.c", "-o", "program", "-lglut", "-pthread"], cwd=shell.folder, check=True)
    return "./program"


def test_each_way_to_read_the_time_and_to_wait(shell, program, own_cache):
    assert shell("run", "--headless", "--frames", 2, program).stdout == EXPECTED


def test_a_run_that_is_not_recorded_keeps_the_real_time(shell, program):
    assert int(shell("run", "--headless", program, "only the date").stdout) > 1_700_000_000


def test_the_tools_of_a_shell_script_keep_the_real_time(shell, program):
    (shell.folder / shell.write(f"#!/bin/sh\ndate +%s\n{program}\n", "start")).chmod(0o755)
    date, rest = shell("run", "--headless", "--frames", 2, "./start").stdout.split("\n", 1)
    assert (int(date) > 1_700_000_000, rest) == (True, EXPECTED)

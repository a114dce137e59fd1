/* nbody.ml in C. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { BODIES = 8 };
typedef struct { double mass, x, y, z, vx, vy, vz; } Body;

static Body make_body(int i) {
    if (i == 0) return (Body){.mass = 1};
    double k = i, radius = 1 + 0.5 * k * k, speed = sqrt(1 / radius), side = i % 2 ? -1 : 1;
    return (Body){0.00001 * k, side * radius, 0, 0.02 * k, 0, side * speed, 0.01 * speed};
}

static void drift(double dt, Body *bodies) {
    for (Body *b = bodies; b < bodies + BODIES; b++) {
        b->x += dt * b->vx;
        b->y += dt * b->vy;
        b->z += dt * b->vz;
    }
}

static void attract(double dt, Body *a, Body *b) {
    double dx = b->x - a->x, dy = b->y - a->y, dz = b->z - a->z;
    double squared = dx * dx + dy * dy + dz * dz, pull = dt / (squared * sqrt(squared));
    double on_a = pull * b->mass, on_b = pull * a->mass;
    a->vx += on_a * dx;
    a->vy += on_a * dy;
    a->vz += on_a * dz;
    b->vx -= on_b * dx;
    b->vy -= on_b * dy;
    b->vz -= on_b * dz;
}

int main(int argc, char **argv) {
    if (argc < 2) return 1;
    const double dt = 0.001;
    Body bodies[BODIES];
    for (int i = 0; i < BODIES; i++) bodies[i] = make_body(i);
    for (long steps = atol(argv[1]); steps > 0; steps--) {
        drift(0.5 * dt, bodies);
        for (int i = 1; i < BODIES; i++)
            for (int j = 0; j < i; j++) attract(dt, &bodies[i], &bodies[j]);
        drift(0.5 * dt, bodies);
    }
    double kinetic = 0, place = 0;
    for (Body *b = bodies; b < bodies + BODIES; b++) {
        kinetic += 0.5 * b->mass * (b->vx * b->vx + b->vy * b->vy + b->vz * b->vz);
        place += b->x + b->y + b->z;
    }
    printf("%.9f %.5f\n", kinetic, place);
}
